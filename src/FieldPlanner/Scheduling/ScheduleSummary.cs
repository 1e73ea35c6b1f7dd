using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>The result of <c>fieldkit schedule</c> in words.</summary>
internal static class ScheduleSummary
{
    private const int MostListed = 8;

    public static IEnumerable<string> Lines(Site site, ScheduleResult result, string? path)
    {
        if (result.Status == ScheduleStatus.Found)
        {
            yield return $"A schedule of {Length(site, result.Slots)}. {Bound(site, result)}";
            yield return result.Proven
                ? "Coverage is proven in every slot."
                : $"Coverage is partial, as the rules allow: every zone has k in {result.CoveredSlots:N0} slots, "
                    + $"and {result.CoveredZones:N0} zones have it in every slot.";
        }
        else
        {
            var verdict = result.Status == ScheduleStatus.Impossible ? "Proven impossible" : "Not found, but it may exist";
            yield return $"{verdict}: {result.Reason}.";
            var ways = result.Relaxations is { } relaxations ? Ways(site, relaxations).ToList() : [];
            foreach (var line in ways.Count == 0 ? ways : ways.Prepend("Any one of these would work:"))
            {
                yield return line;
            }
        }

        if (result.Changed is { } changed)
        {
            yield return $"Sensors that change duty in the first slot: {changed}.";
        }

        yield return path is null ? "Nothing was written; add -o FILE to keep it."
            : result.Status == ScheduleStatus.Found ? $"Wrote {path}."
            : result.Slots > 0 ? $"Wrote {path} with the longest schedule found: {Length(site, result.Slots)}."
            : $"Wrote {path} with no schedule.";
    }

    private static string Length(Site site, int slots)
    {
        var hours = slots * site.Duty.SlotHours;
        return $"{slots:N0} {(slots == 1 ? "slot" : "slots")} ({(hours < 72 ? $"{hours:0.##} h" : $"{hours / 24:#,0.#} days")})";
    }

    private static string Bound(Site site, ScheduleResult result) => result.UpperBound switch
    {
        null => site.Duty.MinCoveredSlots is null ? "No battery limits it." : "",
        var bound when bound == result.Slots => "None lasts longer.",
        var bound => $"None lasts more than {bound:N0}.",
    };

    private static IEnumerable<string> Ways(Site site, Relaxations relaxations)
    {
        if (relaxations.Slots is { } slots)
        {
            yield return $"  slots: {slots}";
        }

        if (relaxations.MinCoveredSlots is { } covered)
        {
            yield return $"  min_covered_slots: {covered}";
        }

        if (relaxations.MinCoveredZones is { } zones)
        {
            yield return $"  min_covered_zones: {zones}";
        }

        if (relaxations.Add is { } add)
        {
            var note = add.Count > MostListed ? " (--json lists all)" : "";
            yield return $"  {add.Count} more {(add.Count == 1 ? "sensor" : "sensors")}{note}:";
            foreach (var sensor in add.Take(MostListed))
            {
                yield return $"    {sensor.Sensor} at {sensor.At}{(sensor.Room is null ? "" : $" in {sensor.Room}")}";
            }
        }
    }
}
