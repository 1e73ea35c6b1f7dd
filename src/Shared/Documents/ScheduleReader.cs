using System.Collections.Immutable;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Documents;

/// <summary>Reads a plan's wake schedule. Whether it keeps the site covered is for the schedule check to say.</summary>
internal static class ScheduleReader
{
    public static WakeSchedule? Read(Entry entry, IdList positions)
    {
        if (!entry.WithKeys(SiteKeys.Schedule).IsMap)
        {
            return null;
        }

        var slots = entry["slots"].Required("300").Integer(0) ?? int.MaxValue;
        var awake = ImmutableDictionary.CreateBuilder<string, ImmutableArray<SlotRange>>();
        foreach (var ranges in entry["awake"].Required("{}").Pairs())
        {
            if (!positions.Contains(ranges.Name))
            {
                ranges.Fail($"the schedule names {Spelling.Quote(ranges.Name)}, which is no position; "
                    + "remove 'schedule' and run 'fieldkit schedule' again");
            }

            awake[ranges.Name] = ReadRanges(ranges, slots);
        }

        return new WakeSchedule(slots, awake.ToImmutable())
        {
            UpperBound = entry["upper_bound"].Integer(0),
            StartsAt = ReadTime(entry["starts_at"]),
        };
    }

    /// <summary>In order, with overlapping ranges joined, so that no slot counts twice.</summary>
    private static ImmutableArray<SlotRange> ReadRanges(Entry entry, int slots)
    {
        List<SlotRange> given = [];
        foreach (var range in entry.Items())
        {
            if (range.Node.Items is [{ Kind: NodeKind.Number, Number: var start }, { Kind: NodeKind.Number, Number: var end }]
                && double.IsInteger(start) && double.IsInteger(end) && start >= 0 && start <= end && end <= slots)
            {
                given.Add(new SlotRange((int)start, (int)end));
            }
            else
            {
                range.Fail($"each range of {Spelling.Quote(entry.Name)} must be [start, end], "
                    + "whole numbers in order from 0 to the schedule's slots");
            }
        }

        given.Sort((a, b) => a.Start.CompareTo(b.Start));
        var joined = ImmutableArray.CreateBuilder<SlotRange>(given.Count);
        foreach (var range in given)
        {
            if (joined.Count > 0 && range.Start < joined[^1].End)
            {
                joined[^1] = joined[^1] with { End = Math.Max(joined[^1].End, range.End) };
            }
            else if (range.Start < range.End)
            {
                joined.Add(range);
            }
        }

        return joined.DrainToImmutable();
    }

    private static DateTimeOffset? ReadTime(Entry entry)
    {
        var time = entry.Text() is { } text ? TimeText.Of(text) : default;
        if (entry.Exists && (time.IsAmbiguous || time.With(DateOrder.Dmy) is null))
        {
            entry.Expected("a time such as 2026-04-03T14:30:00Z");
        }

        return time.With(DateOrder.Dmy);
    }
}
