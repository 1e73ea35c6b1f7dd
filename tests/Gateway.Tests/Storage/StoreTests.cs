using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;
using FieldKit.Shared.Input;
using FieldKit.Testing;
using Microsoft.Extensions.Time.Testing;
using static FieldKit.Gateway.Tests.Storage.StoreSamples;

namespace FieldKit.Gateway.Tests.Storage;

public sealed class StoreTests
{
    private readonly SimulatedDisk _disk = new();
    private readonly FakeTimeProvider _clock = new(Noon);

    [Fact]
    public async Task EveryFieldComesBackFromTheJournalAndFromTheArchive()
    {
        StoredReading[] readings =
        [
            new("early", null, new DateTimeOffset(1969, 12, 31, 23, 59, 59, 999, TimeSpan.Zero)) { Temperature = -59.99 },
            new(" z2m:Küche/東 ", "", Noon) { Occupied = false, Battery = 0, Rssi = -100.5 },
            new(
                "a",
                "hall-01",
                Noon.AddMilliseconds(1)) { Temperature = 3.4e38,
                Marks = ReadingMarks.Implausible | ReadingMarks.Test },
            new("a", "hall-01", Noon.AddSeconds(1)) { Temperature = -1e300, Boot = long.MaxValue, Seq = long.MinValue },
            new("a", "hall-01", Noon.AddSeconds(2)) { Temperature = 21.57, Occupied = true, Boot = 0, Seq = long.MaxValue },
            new("a", "Hall-01", Noon.AddSeconds(3)),
        ];
        await using var store = Open(_disk);
        store.AppendAll(readings);
        await store.SyncAsync();

        await using var replayed = Open(_disk.AfterKill());
        await store.CheckpointAsync();

        Assert.Equal(readings, await replayed.AllAsync());
        Assert.Empty(_disk.List("journal"));
        Assert.Equal(readings, await store.AllAsync());
    }

    [Fact]
    public async Task ALoneReadingIsSyncedAfterHalfASecond()
    {
        await using var store = Open(_disk, clock: _clock);
        await store.SyncAsync();

        var synced = store.Append(Sample(1));
        _clock.Advance(TimeSpan.FromSeconds(0.4));
        Assert.False(synced.IsCompleted);
        _clock.Advance(TimeSpan.FromSeconds(0.1));

        await synced.WaitAsync(Patience);
    }

    [Fact]
    public async Task AFullPageIsSyncedWithoutWaiting()
    {
        await using var store = Open(_disk);
        await store.SyncAsync();

        var first = store.Append(Sample(0));
        store.AppendAll(Samples(1, 200));

        await first.WaitAsync(Patience);
        Assert.True(store.Health.Syncs >= 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AReadingResentAcrossARestartIsStoredOnce(bool checkpoint)
    {
        await using var before = Open(_disk);
        before.AppendAll(Samples(0, 1000));
        await (checkpoint ? before.CheckpointAsync() : before.SyncAsync());

        await using var store = Open(_disk.AfterKill());
        var first = Sample(0);
        var heard = new Reading(first.Node) { Temperature = 20.001, Battery = 87, Rssi = -61, Boot = 1, Seq = 0 };
        Assert.True(store.IsRepeat(heard));
        Assert.False(store.IsRepeat(heard with { Boot = 2 }));
        store.AppendAll(Samples(0, 1001).Select(old => old with { Time = old.Time.AddMinutes(30), Marks = ReadingMarks.History }));

        Assert.Equal(Enumerable.Range(0, 1001), (await store.AllAsync()).Select(reading => (int)reading.Seq!));
    }

    [Fact]
    public async Task OnlyTheSameNodeBootSeqAndValuesMakeARepeat()
    {
        await using var store = Open(_disk);
        var first = Sample(1);
        var unnumbered = first with { Seq = null };
        var uncounted = first with { Boot = null };
        store.AppendAll([first, first with { Node = "other" }, first with { Boot = 2 }, first with { Temperature = 30 }]);
        store.AppendAll([unnumbered, unnumbered, uncounted, uncounted with { Time = Noon.AddMinutes(11) }]);
        store.AppendAll([first, uncounted with { Time = Noon.AddMinutes(12) }]);

        Assert.Equal(8, (await store.AllAsync()).Count);
    }

    [Fact]
    public async Task ARepeatIsNotAcknowledgedBeforeItsOriginal()
    {
        await using var store = Open(_disk);
        await store.SyncAsync();
        _ = store.Append(Sample(1));

        Assert.False(store.Append(Sample(1)).IsCompleted);
    }

    [Fact]
    public async Task StateAndPlansOutliveARestart()
    {
        await using (var first = Open(_disk))
        {
            await first.SavePlan(
                "{\"v\":1}", "--plan", new StateChange("fitting", "a", "1"), new StateChange("fitting", "A", ""));
            await first.CheckpointAsync();
            await first.SavePlan(
                "{\"v\":2}", "PUT /plan", new StateChange("fitting", "a", null), new StateChange("alarm", "a", "2"));
        }

        await using var store = Open(_disk);

        Assert.Equal([new(1, Noon, "--plan"), new(2, Noon, "PUT /plan")], store.PlanVersions);
        Assert.Equal(("{\"v\":2}", "{\"v\":1}", null), (store.ReadPlan(), store.ReadPlan(1), store.ReadPlan(3)));
        Assert.Equal(new Dictionary<string, string> { ["A"] = "" }, store.State("fitting"));
        Assert.Equal("2", store.State("alarm", "a"));
    }

    [Fact]
    public async Task SavingWhatIsAlreadyThereWritesNothing()
    {
        await using var store = Open(_disk);
        await store.Save(new StateChange("monitor", "state", "{}"));
        var syncs = store.Health.Syncs;

        await store.Save(new StateChange("monitor", "state", "{}"), new StateChange("monitor", "absent", null));

        Assert.Equal(syncs, store.Health.Syncs);
    }

    [Fact]
    public async Task OnlyTheLastHundredPlansAreKept()
    {
        await using var store = Open(_disk);
        await Task.WhenAll(Enumerable.Range(1, 103).Select(version => store.SavePlan($"{version}", "test")));

        Assert.Equal(Enumerable.Range(4, 100), store.PlanVersions.Select(plan => plan.Version));
    }

    [Fact]
    public async Task TheJournalMovesToTheArchiveByItselfEachHour()
    {
        await using var store = Open(_disk, clock: _clock);
        store.AppendAll(Samples(0, 10));

        _clock.Advance(TimeSpan.FromHours(1));
        await _clock.AdvanceUntilAsync(() => _disk.Exists("readings/2026-03-14.db") && _disk.List("journal").Count == 0);

        Assert.Equal(Samples(0, 10), await store.AllAsync());
    }

    [Fact]
    public async Task ASecondGatewayOnTheSameFolderIsRefused()
    {
        using var scratch = new ScratchFolder();
        Store OpenFolder() => Store.Open(scratch.PathOf("data"), new StoreSettings(), _clock);
        await using (var first = OpenFolder())
        {
            first.AppendAll(Samples(0, 3));
            Assert.Contains("another gateway", Assert.Throws<InputException>(OpenFolder).Message, StringComparison.Ordinal);
        }

        await using var later = OpenFolder();
        Assert.Equal(Samples(0, 3), await later.AllAsync());
    }

    [Fact]
    public void ANewerFormatIsRefusedUntouched()
    {
        using var scratch = new ScratchFolder();
        var format = scratch.Write("format", "fieldkit-data 2\n");

        var refusal = Assert.Throws<InputException>(() => Store.Open(scratch.Root, new StoreSettings(), _clock));

        Assert.Contains("format 2", refusal.Message, StringComparison.Ordinal);
        Assert.Equal("fieldkit-data 2\n", File.ReadAllText(format));
    }
}
