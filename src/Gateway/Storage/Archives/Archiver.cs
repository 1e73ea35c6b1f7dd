using FieldKit.Gateway.Storage.Journals;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>Moves the journal into LiteDB and applies retention. It runs on the archive's thread.</summary>
internal sealed class Archiver(
    Databases databases, StateFiles stateFiles, Retention retention, TimeProvider clock, long lastEventId)
{
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(1);

    private long _hour = PackKey.HourOf(clock.GetUtcNow());
    private long _lastEventId = lastEventId;
    private bool _asked;

    /// <summary>Every later event is still in the tail.</summary>
    public long LastEventId => Interlocked.Read(ref _lastEventId);

    /// <summary>How the last round went.</summary>
    public StoreHealth Health { get; private set; } = new();

    /// <summary>Makes the next round a checkpoint.</summary>
    public void CheckpointSoon() => _asked = true;

    /// <summary>One round of upkeep. Returns whether there is more to do at once.</summary>
    public bool Work(Tail tail, bool dropOld)
    {
        // Packs end with the hour, so that is when they are as large as they will get.
        var hour = PackKey.HourOf(clock.GetUtcNow());
        if (Interlocked.Exchange(ref _asked, false) || hour != _hour)
        {
            _hour = hour;
            tail.Seal();
        }

        var more = false;
        string? fault = null;
        try
        {
            // While a backup has the lock, the journal just grows.
            using var held = DataFolder.LockFiles(databases.Disk, LockPatience);
            if (held is not null)
            {
                Attempt(() => dropOld && retention.DropOne(clock.GetUtcNow()));
                Attempt(() => CheckpointOne(tail));
            }

            Health = Inspect() with { Fault = fault };
        }
        catch (IOException failure)
        {
            Health = Health with { Fault = failure.Message };
        }

        return more;

        void Attempt(Func<bool> step)
        {
            try
            {
                more |= step();
            }
            catch (Exception failure)
            {
                // Whatever it was, the journal still has everything, and the next round tries again.
                fault = failure.Message;
            }
        }
    }

    private bool CheckpointOne(Tail tail)
    {
        if (tail.OldestSealed() is not { Synced.IsCompletedSuccessfully: true } segment)
        {
            return false;
        }

        // Each step is harmless when repeated, and the segment goes only after the last is synced.
        new DayFiles(databases).Add(segment.Id, Segment.PacksOf([segment], new ReadingQuery()).Select(entry => entry.Pack));
        new EventFiles(databases).Add(segment.Events);
        stateFiles.Write(segment.State!);
        databases.Disk.Delete(segment.Path);
        databases.Disk.SyncFolder(Segment.Folder);
        Interlocked.Exchange(ref _lastEventId, Math.Max(_lastEventId, segment.Events.LastOrDefault()?.Id ?? 0));
        tail.Forget(segment);
        return true;
    }

    private StoreHealth Inspect()
    {
        var free = databases.Disk.Space.Free;
        var warnings = databases.Disk.List(Databases.DamagedFolder)
            .Select(file => $"A damaged file was set aside as {file.Path} in the data folder. Delete it to clear this warning.")
            .ToList();
        if (retention.IsBelowReserve)
        {
            warnings.Add($"The disk is nearly full: {free / StoreSettings.Megabyte} MB are free.");
        }

        return new StoreHealth { FreeBytes = free, UsedBytes = retention.UsedBytes, Warnings = warnings };
    }
}
