using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;
using static FieldKit.Gateway.Tests.Storage.StoreSamples;

namespace FieldKit.Gateway.Tests.Storage;

public sealed class QueryTests
{
    private readonly SimulatedDisk _disk = new();

    [Fact]
    public async Task PagesGiveWhatAPlainSortWouldWhereverTheReadingsAre()
    {
        var random = new Random(3);
        await using var store = Open(_disk);
        var all = await FillAsync(store, random);

        for (var trial = 0; trial < 12; trial++)
        {
            var query = RandomQuery(random);
            var expected = all.Where(reading => Matches(query, reading) && reading.Time >= query.From && reading.Time < query.To)
                .OrderBy(reading => reading.Time)
                .ThenBy(reading => reading.Position, StringComparer.Ordinal)
                .ThenBy(reading => reading.Node, StringComparer.Ordinal);
            Assert.Equal(expected, await store.AllAsync(query));
        }
    }

    [Fact]
    public async Task StepsGiveWhatAPlainGroupingWould()
    {
        var random = new Random(4);
        await using var store = Open(_disk);
        var all = await FillAsync(store, random);

        foreach (var seconds in new[] { 1, 420, 3_600, 25_000, 86_400, 604_800 })
        {
            var query = RandomQuery(random);
            long StartOf(DateTimeOffset time) => time.ToUnixTimeSeconds() / seconds * seconds;
            var expected = all.Where(reading => Matches(query, reading))
                .Where(reading => StartOf(reading.Time) >= StartOf(query.From))
                .Where(reading => StartOf(reading.Time) < query.To.ToUnixTimeSeconds())
                .GroupBy(reading => (Start: StartOf(reading.Time), reading.Position))
                .OrderBy(step => step.Key.Start)
                .ThenBy(step => step.Key.Position, StringComparer.Ordinal)
                .Select(step => (step.Key, step.LongCount(), step.Min(row => row.Temperature), step.Max(row => row.Temperature)));

            var rows = new List<ReadingSummary>();
            for (var next = query; next is not null;)
            {
                var page = await store.SummariseAsync(next, TimeSpan.FromSeconds(seconds));
                rows.AddRange(page.Rows);
                next = page.Next;
            }

            Assert.Equal(
                expected, rows.Select(row => ((row.Time.ToUnixTimeSeconds(), row.Position), row.Count, row.Min, row.Max)));
        }
    }

    [Fact]
    public async Task ASummaryLeavesOutImplausibleTemperatures()
    {
        await using var store = Open(_disk);
        store.AppendAll(
        [
            Sample(1) with { Temperature = 20, Occupied = true },
            Sample(2) with { Temperature = 21.5, Occupied = false, Battery = 80, Node = "its replacement" },
            Sample(3) with { Temperature = 1260.5, Marks = ReadingMarks.Implausible },
        ]);

        var row = Assert.Single((await store.SummariseAsync(new ReadingQuery(), TimeSpan.FromHours(1))).Rows);

        Assert.Equal(
            new(Noon, "hall-01", null, 3) { Temperature = 20.75, Min = 20, Max = 21.5, Occupied = true, Battery = 80 }, row);
    }

    [Fact]
    public async Task EventsReadInBothDirectionsAcrossMonthsAndAClockThatStepsBack()
    {
        await using var store = Open(_disk);
        var events = new List<StoredEvent>();
        foreach (var month in new[] { 0, 0, 1, -6, 1 })
        {
            await store.CheckpointAsync();
            events.AddRange(
                Enumerable.Range(0, 3).Select(index => store.AppendEvent(Noon.AddMonths(month), "heat", $"{{\"n\":{index}}}")));
        }

        Assert.Equal(15, store.LastEventId);
        for (var id = 0; id <= 16; id++)
        {
            Assert.Equal(events.Skip(id).Take(5), await store.ReadEventsAsync(id, 5));
            Assert.Equal(events.Take(id - 1).Reverse().Take(5), await store.ReadLatestEventsAsync(id, 5));
        }

        Assert.Empty(await store.ReadEventsAsync(long.MaxValue, 5));
        Assert.Equal(events[^1], Assert.Single(await store.ReadLatestEventsAsync(long.MaxValue, 1)));
    }

    [Fact]
    public async Task AnEventIdIsNeverUsedTwiceAndOnlyACrashLeavesAGap()
    {
        await using var first = Open(_disk);
        await first.SyncAsync();
        var lost = first.AppendEvent(Noon, "heat", "{}");
        var disk = _disk.AfterKill();

        StoredEvent afterCrash;
        await using (var second = Open(disk))
        {
            afterCrash = second.AppendEvent(Noon, "heat", "{}");
        }

        await using var third = Open(disk);
        Assert.True(afterCrash.Id > lost.Id);
        Assert.Equal(afterCrash.Id + 1, third.AppendEvent(Noon, "heat", "{}").Id);
    }

    private static bool Matches(ReadingQuery query, StoredReading reading) =>
        (query.Position is null || query.Position == reading.Position) && (query.Node is null || query.Node == reading.Node);

    private static ReadingQuery RandomQuery(Random random) => new()
    {
        Position = random.Next(3) == 0 ? "p1" : null,
        Node = random.Next(4) == 0 ? "node of p1" : null,
        From = Noon.AddMinutes(random.Next(-100, 1_000)),
        To = Noon.AddMinutes(random.Next(1_000, 3_000)),
        Limit = random.Next(7, 60),
    };

    /// <summary>Out of order and with many equal times; two parts in the archive and one in the journal.</summary>
    private static async Task<List<StoredReading>> FillAsync(Store store, Random random)
    {
        var all = new List<StoredReading>();
        for (var part = 0; part < 3; part++)
        {
            await store.CheckpointAsync();
            for (var index = 0; index < 200; index++)
            {
                var minutes = random.Next(3) == 0 ? 1_000 : 25 * random.Next(110);
                var reading = Sample(all.Count, Noon.AddMinutes(minutes), $"p{random.Next(4)}");
                all.Add(reading.Position == "p0" ? reading with { Position = null } : reading);
                _ = store.Append(all[^1]);
            }
        }

        return all;
    }
}
