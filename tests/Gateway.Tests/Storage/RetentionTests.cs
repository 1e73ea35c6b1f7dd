using FieldKit.Gateway.Storage;
using Microsoft.Extensions.Time.Testing;
using static FieldKit.Gateway.Tests.Storage.StoreSamples;

namespace FieldKit.Gateway.Tests.Storage;

public sealed class RetentionTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly SimulatedDisk _disk = new();
    private readonly FakeTimeProvider _clock = new(Noon);

    [Fact]
    public async Task OldReadingsGoAndTheirHourlySummariesStay()
    {
        await using var store = Open(_disk, new StoreSettings { KeepDays = 2 }, _clock);
        AppendDays(store, 6);
        var before = await store.SummariseAsync(new ReadingQuery(), Hour);

        await store.CheckpointAsync();

        Assert.Equal(Noon.AddDays(-2), (await store.AllAsync())[0].Time);
        Assert.Equal(before.Rows, (await store.SummariseAsync(new ReadingQuery(), Hour)).Rows);
        Assert.Equal(
            before.Rows.Where(row => row.Position == "p1"),
            (await store.SummariseAsync(new ReadingQuery { Position = "p1" }, Hour)).Rows);
    }

    [Fact]
    public async Task ALateReadingAddsToTheSummaryOfADayThatIsGone()
    {
        await using var store = Open(_disk, new StoreSettings { KeepDays = 2 }, _clock);
        AppendDays(store, 6);
        await store.CheckpointAsync();
        var query = new ReadingQuery { Position = "p0", Limit = 1 };
        var before = (await store.SummariseAsync(query, Hour)).Rows[0];

        _ = store.Append(Sample(9_999, Noon.AddDays(-5), "p0") with { Temperature = 44 });
        await store.CheckpointAsync();

        var after = (await store.SummariseAsync(query, Hour)).Rows[0];
        Assert.Equal((before.Count + 1, before.Min, 44), (after.Count, after.Min, after.Max));
        Assert.Equal(3, _disk.List("readings").Count);
    }

    [Fact]
    public async Task AClockThatLeapsYearsAheadDeletesNothing()
    {
        await using var store = Open(_disk, new StoreSettings { KeepDays = 10, KeepSummaryDays = 100 }, _clock);
        AppendDays(store, 6);
        store.AppendEvent(Noon, "heat", "{}");

        _clock.AdjustTime(Noon.AddYears(30));
        await store.CheckpointAsync();

        Assert.Equal(6, _disk.List("readings").Count);
        Assert.Single(await store.ReadEventsAsync(0, 10));
    }

    [Fact]
    public async Task SummariesAndEventsGoInTheirTurn()
    {
        await using var store = Open(_disk, new StoreSettings { KeepDays = 1, KeepSummaryDays = 60 }, _clock);
        for (var month = -6; month <= 0; month++)
        {
            _ = store.Append(Sample(month, Noon.AddMonths(month)));
            store.AppendEvent(Noon.AddMonths(month), "heat", "{}");
            await store.CheckpointAsync();
        }

        DateTimeOffset[] kept = [Noon.AddMonths(-2), Noon.AddMonths(-1), Noon];
        Assert.Equal(kept, (await store.SummariseAsync(new ReadingQuery(), Hour)).Rows.Select(row => row.Time));
        Assert.Equal(kept, (await store.ReadEventsAsync(0, 10)).Select(entry => entry.Time));
    }

    [Theory]
    [InlineData(0.6, null)]
    [InlineData(null, 1.4)]
    public async Task TheOldestDaysGoToKeepTheSizeOrTheReserve(double? most, double? reserve)
    {
        _disk.Capacity = 2_000_000;
        await using var store = Open(_disk, new StoreSettings { MaxMegabytes = most, ReserveMegabytes = reserve }, _clock);
        AppendDays(store, 20);

        await store.CheckpointAsync();

        var rows = await store.AllAsync();
        Assert.InRange(store.Health.UsedBytes, 500_000, 600_000);
        Assert.InRange(rows[0].Time, Noon.AddDays(-15), Noon.AddDays(-2));
        Assert.Equal(Noon.Date, rows[^1].Time.Date);
        Assert.Equal(20 * 40, (await store.SummariseAsync(new ReadingQuery(), Hour)).Rows.Sum(row => row.Count));
    }

    [Fact]
    public async Task ADiskThatSomebodyElseFillsIsFreedUnaided()
    {
        await using var store = Open(_disk, clock: _clock);
        AppendDays(store, 10);
        await store.CheckpointAsync();
        _disk.Capacity -= _disk.Space.Free;

        var synced = store.Append(Sample(9_999, Noon));
        await _clock.AdvanceUntilAsync(() => synced.IsCompletedSuccessfully && store.Health.Works);

        Assert.False(_disk.Exists("readings/2026-03-05.db"));
        Assert.True(_disk.Exists("readings/2026-03-13.db"));
    }

    [Fact]
    public async Task TodayIsNeverDroppedAndAFullDiskIsAWarning()
    {
        _disk.Capacity = 2_000_000;
        await using var store = Open(_disk, new StoreSettings { ReserveMegabytes = 3 }, _clock);
        AppendDays(store, 3);

        await store.CheckpointAsync();

        Assert.Equal(40, (await store.AllAsync()).Count);
        Assert.Contains("nearly full", Assert.Single(store.Health.Warnings), StringComparison.Ordinal);
    }

    private static void AppendDays(Store store, int days) => store.AppendAll(
        from day in Enumerable.Range(0, days)
        from index in Enumerable.Range(0, 40)
        select Sample((day * 100) + index, Noon.AddDays(day + 1 - days).AddMinutes(5 * index), $"p{index % 2}"));
}
