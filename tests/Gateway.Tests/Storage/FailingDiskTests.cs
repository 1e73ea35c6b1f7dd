using FieldKit.Gateway.Storage;
using FieldKit.Gateway.Storage.Disks;
using Microsoft.Extensions.Time.Testing;
using static FieldKit.Gateway.Tests.Storage.StoreSamples;

namespace FieldKit.Gateway.Tests.Storage;

public sealed class FailingDiskTests
{
    private readonly SimulatedDisk _disk = new();
    private readonly FakeTimeProvider _clock = new(Noon);

    [Fact]
    public async Task AcknowledgementsWaitWhileTheDiskFailsAndFollowOnceItWorks()
    {
        await using var store = Open(_disk, clock: _clock);
        await store.SyncAsync();
        _disk.Broken = true;

        var synced = store.Append(Sample(0));
        await _clock.AdvanceUntilAsync(() => !store.Health.Works);
        store.AppendAll(Samples(1, 500));
        Assert.False(synced.IsCompleted);
        Assert.Contains("Read-only file system", store.Health.Fault, StringComparison.Ordinal);
        Assert.Equal(501, (await store.AllAsync()).Count);

        _disk.Broken = false;
        await _clock.AdvanceUntilAsync(() => synced.IsCompletedSuccessfully && store.Health is { Works: true, WaitingBytes: 0 });
        await using var restarted = Open(_disk.AfterPowerCut(new Random(1)));
        Assert.Equal(Samples(0, 501), await restarted.AllAsync());
    }

    [Fact]
    public async Task PastItsLimitAReadingIsRefusedAndIsStoredWhenSentAgain()
    {
        _disk.Broken = true;
        await using var store = Open(_disk, clock: _clock);
        var name = new string('n', 4_000);
        var seq = 0;
        while (!store.Append(Sample(seq, position: name)).IsCanceled)
        {
            seq++;
        }

        Assert.InRange(store.Health.WaitingBytes, 8 << 20, 9 << 20);
        _disk.Broken = false;
        await _clock.AdvanceUntilAsync(() => store.Health.WaitingBytes == 0);
        _ = store.Append(Sample(seq, position: name));

        Assert.Equal(seq + 1, (await store.AllAsync()).Count);
        Assert.Equal(1, store.Health.Refused);
    }

    [Fact]
    public async Task StateThatWasTurnedAwayIsCaughtUpByTheNextSave()
    {
        _disk.Broken = true;
        await using var store = Open(_disk, clock: _clock);
        for (var letter = 'a'; letter < 'e'; letter++)
        {
            _ = store.Save(new StateChange("monitor", "state", new string(letter, 5 << 20)));
        }

        Assert.True(store.Save(new StateChange("fitting", "hall-01", "1"), new StateChange("monitor", "state", null)).IsCanceled);
        _disk.Broken = false;
        await _clock.AdvanceUntilAsync(() => store.Health.WaitingBytes == 0);
        await store.Save();

        await using var restarted = Open(_disk.AfterKill());
        Assert.Equal(("1", null), (restarted.State("fitting", "hall-01"), restarted.State("monitor", "state")));
    }

    [Fact]
    public async Task ACheckpointThatRunsOutOfRoomAnywhereLosesNothing()
    {
        for (var room = 0; room < 200_000; room += 9_000)
        {
            var disk = new SimulatedDisk();
            await using var store = Open(disk, new StoreSettings { ReserveMegabytes = 0 });
            store.AppendAll(Samples(0, 50));
            await store.Save(new StateChange("fitting", "hall-01", "1"));
            disk.Capacity = disk.Capacity - disk.Space.Free + room;

            await store.CheckpointAsync();
            Assert.Equal(disk.List("journal").Count == 0, store.Health.Works);
            Assert.Equal(Samples(0, 50), await store.AllAsync());

            disk.Capacity += 100 * StoreSettings.Megabyte;
            await store.CheckpointAsync();
            Assert.True(store.Health.Works);
            await using var restarted = Open(disk.AfterPowerCut(new Random(room)));
            Assert.Equal(Samples(0, 50), await restarted.AllAsync());
            Assert.Equal("1", restarted.State("fitting", "hall-01"));
        }
    }

    [Theory]
    [InlineData("state.db")]
    [InlineData("state-copy.db")]
    public async Task ADamagedStateFileIsSetAsideAndMadeAgainFromItsCopy(string path)
    {
        await using (var first = Open(_disk))
        {
            await first.SavePlan("the plan", "test", new StateChange("fitting", "hall-01", "the node"));
        }

        Overwrite(path, _disk.ReadAll(path).AsSpan().IndexOf("the node"u8), 3);
        await using var store = Open(_disk);
        await store.CheckpointAsync();

        Assert.Equal(("the plan", "the node"), (store.ReadPlan(), store.State("fitting", "hall-01")));
        Assert.Contains($"damaged/{path}", Assert.Single(store.Health.Warnings), StringComparison.Ordinal);
        Assert.True(store.Health.Works && _disk.Exists(path));
    }

    [Fact]
    public async Task DamageAnywhereInADaysFileCostsAtMostThatDay()
    {
        var (yesterday, today) = (Sample(1000, Noon.AddDays(-1)), Samples(0, 1000));
        await using (var first = Open(_disk))
        {
            first.AppendAll([yesterday, .. today]);
        }

        var random = new Random(5);
        var setAside = 0;
        for (var trial = 0; trial < 60; trial++)
        {
            var disk = _disk.AfterKill();
            const string path = "readings/2026-03-14.db";
            var page = random.Next(disk.ReadAll(path).Length / 8192);
            Overwrite(path, (page * 8192) + random.Next(trial % 2 == 0 ? 100 : 8000), random.Next(1, 100), disk);

            await using var store = Open(disk);
            _ = store.Append(Sample(1001));
            await store.CheckpointAsync();
            var rows = await store.AllAsync();

            setAside += disk.List("damaged").Count;

            // The new reading shares the file's fate if it went in before the damage was seen.
            Assert.Equal(
                disk.List("damaged").Count == 0 ? [yesterday, .. today] : [yesterday], rows.Where(row => row.Seq != 1001));
            Assert.True(store.Health.Works);
        }

        Assert.True(setAside > 10);
    }

    [Fact]
    public async Task ADamagedJournalGivesUpOnlyTheDamagedBatch()
    {
        await using var first = Open(_disk);
        foreach (var position in new[] { "before", "damaged", "after" })
        {
            _ = first.Append(Sample(1, position: position));
            await first.SyncAsync();
        }

        var disk = _disk.AfterKill();
        var path = Assert.Single(disk.List("journal")).Path;
        Overwrite(path, disk.ReadAll(path).AsSpan().IndexOf("damaged"u8), 2, disk);
        await using var store = Open(disk);
        await store.CheckpointAsync();

        Assert.Equal(["after", "before"], (await store.AllAsync()).Select(reading => reading.Position));
        Assert.Contains("damaged/journal-", Assert.Single(store.Health.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AFolderOfNothingButRubbishOrZerosStillStarts(bool zeros)
    {
        await using var first = Open(_disk);
        first.AppendAll(Samples(0, 10));
        first.AppendEvent(Noon, "heat", "{}");
        await first.CheckpointAsync();
        await first.Save(new StateChange("a", "b", "c"));
        await first.Save(new StateChange("a", "b", "d"));
        var disk = _disk.AfterKill();
        foreach (var (path, length) in "/journal/readings/events".Split('/').SelectMany(disk.List))
        {
            Overwrite(path, 0, (int)length, disk, zeros);
        }

        await using var store = Open(disk);
        _ = store.Append(Sample(11));
        await store.CheckpointAsync();

        Assert.Equal([Sample(11)], await store.AllAsync());
        Assert.Equal(5, store.Health.Warnings.Count);
    }

    private void Overwrite(string path, int offset, int count, SimulatedDisk? disk = null, bool zeros = false)
    {
        var rubbish = new byte[count];
        new Random(offset).NextBytes(zeros ? [] : rubbish);
        using var file = (disk ?? _disk).OpenToWrite(path);
        file.Write(offset, rubbish);
    }
}
