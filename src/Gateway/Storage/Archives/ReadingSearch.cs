using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>One page of one query. It walks the archive and the journal together, an hour at a time.</summary>
/// <param name="databases">The archive's files.</param>
/// <param name="query">What is wanted.</param>
/// <param name="journal">The packs that match in each of the journal's segments.</param>
/// <param name="cancellation">Checked between hours.</param>
internal sealed class ReadingSearch(
    Databases databases, ReadingQuery query, List<(long SegmentId, Pack Pack)> journal, CancellationToken cancellation)
{
    private readonly int _limit = Math.Clamp(query.Limit, 1, ReadingQuery.MostRows);
    private readonly int _skip = Math.Clamp(query.Skip, 0, 10 * ReadingQuery.MostRows);
    private readonly ILookup<long, (long SegmentId, Pack Pack)> _journal = journal.ToLookup(entry => entry.Pack.Key.Hour);

    /// <summary>One more than the page, to know where the next one starts.</summary>
    private int Needed => _skip + _limit + 1;

    public ReadingPage<StoredReading> Readings()
    {
        var rows = new List<StoredReading>();
        foreach (var day in Days(withSummaries: false).TakeWhile(_ => rows.Count < Needed))
        {
            rows.AddRange(ReadDay(day, database => Readings(database, day, Needed - rows.Count)));
        }

        return Page(rows, row => row.Time);
    }

    /// <summary>Every step that the range touches is summed up whole.</summary>
    public ReadingPage<ReadingSummary> Summaries(TimeSpan step)
    {
        var steps = new StepTallies(step, query.From, query.To);
        query = query with { From = steps.From, To = steps.To };
        foreach (var day in Days(withSummaries: true).TakeWhile(day => !steps.IsComplete(Needed, day * PackKey.HoursInDay)))
        {
            steps.Add(ReadDay(day, database => Summaries(database, day, step)), Needed);
        }

        return Page(steps.Rows(), row => row.Time);
    }

    /// <summary>If the day's file is damaged, what the journal has of that day is still given.</summary>
    private T ReadDay<T>(long day, Func<Database?, T> read)
        where T : class => databases.Read<T?>(DayFiles.PathOf(day), read, null) ?? read(null);

    private List<StoredReading> Readings(Database? database, long day, int needed)
    {
        var rows = new List<StoredReading>();
        var archived = database is null ? [] : DayFiles.SegmentsIn(database);
        foreach (var hour in Hours(day).TakeWhile(_ => rows.Count < needed))
        {
            var found = new List<StoredReading>();
            var wanted = needed - rows.Count;
            var latest = DateTimeOffset.MaxValue;
            foreach (var pack in Packs(database, archived, hour))
            {
                pack.ForEach(reading =>
                {
                    if (reading.Time >= query.From && reading.Time < query.To && reading.Time <= latest)
                    {
                        found.Add(reading);
                    }
                });

                // An hour of a large site is millions of readings, so only the earliest are held on to.
                if (found.Count > 2 * wanted)
                {
                    found = Earliest(found, wanted);
                    latest = found[^1].Time;
                }
            }

            rows.AddRange(Earliest(found, wanted));
        }

        return rows;
    }

    private StepTallies Summaries(Database? database, long day, TimeSpan step)
    {
        var steps = new StepTallies(step, query.From, query.To);
        var archived = database is null ? [] : DayFiles.SegmentsIn(database);
        foreach (var (source, key, tally) in new HourlyFiles(databases).Read(day, query.Position))
        {
            // After a crash between summing a file up and deleting it, both are there.
            if (key.Matches(query) && !archived.Contains(source))
            {
                steps.At(DateTimeOffset.FromUnixTimeMilliseconds(key.Hour * PackKey.HourMilliseconds), key)?.Add(tally);
            }
        }

        foreach (var hour in Hours(day).TakeWhile(hour => !steps.IsComplete(Needed, hour)))
        {
            foreach (var pack in Packs(database, archived, hour))
            {
                pack.ForEach(reading => steps.At(reading.Time, pack.Key)?.Add(reading));
                steps.Trim(Needed);
            }
        }

        return steps;
    }

    // The sort is stable, so rows with one time are in the same order on every page.
    private static List<StoredReading> Earliest(List<StoredReading> rows, int count)
    {
        // One node's readings nearly always arrive in order.
        var inOrder = 1;
        while (inOrder < rows.Count && rows[inOrder - 1].Time < rows[inOrder].Time)
        {
            inOrder++;
        }

        IEnumerable<StoredReading> sorted = inOrder >= rows.Count
            ? rows
            : rows.OrderBy(row => row.Time.UtcTicks)
                .ThenBy(row => row.Position, StringComparer.Ordinal)
                .ThenBy(row => row.Node, StringComparer.Ordinal);
        return [.. sorted.Take(count)];
    }

    private IEnumerable<Pack> Packs(Database? database, List<long> archived, long hour)
    {
        cancellation.ThrowIfCancellationRequested();
        return (database is null ? [] : DayFiles.Read(database, hour, query.Position))
            .Where(pack => pack.Key.Matches(query))
            .Concat(_journal[hour].Where(entry => !archived.Contains(entry.SegmentId)).Select(entry => entry.Pack));
    }

    private IEnumerable<long> Days(bool withSummaries) => new DayFiles(databases).Days()
        .Concat(_journal.Select(hour => PackKey.DayOf(hour.Key)))
        .Concat(withSummaries ? databases.List(HourlyFiles.Folder).SelectMany(HourlyFiles.DaysOf) : [])
        .Where(day => Hours(day).Any())
        .Distinct()
        .Order();

    private IEnumerable<long> Hours(long day)
    {
        var first = Math.Max(day * PackKey.HoursInDay, PackKey.HourOf(query.From));
        var latest = query.To > query.From ? query.To.AddTicks(-1) : query.To;
        var end = Math.Min((day + 1) * PackKey.HoursInDay, PackKey.HourOf(latest) + 1);
        for (var hour = first; hour < end; hour++)
        {
            yield return hour;
        }
    }

    private ReadingPage<T> Page<T>(List<T> rows, Func<T, DateTimeOffset> timeOf)
    {
        var start = rows.Take(_skip).Count(row => timeOf(row) == query.From);
        var end = start + _limit;
        if (rows.Count <= end)
        {
            return new ReadingPage<T>(rows[start..], null);
        }

        var next = timeOf(rows[end]);
        return new ReadingPage<T>(
            rows[start..end], query with { From = next, Skip = rows.Take(end).Count(row => timeOf(row) == next) });
    }
}
