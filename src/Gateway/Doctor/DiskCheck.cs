using System.Diagnostics;
using FieldKit.Gateway.Storage;
using FieldKit.Gateway.Storage.Archives;
using FieldKit.Gateway.Storage.Disks;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Doctor;

/// <summary>Whether the data folder can be written and synced, has room, and is whole.</summary>
internal static class DiskCheck
{
    private const string Subject = "disk";
    private const int Syncs = 10;

    /// <summary>A reading waits half a second for its batch, so a slower sync makes its acknowledgement take over one.</summary>
    private static readonly TimeSpan SlowSync = TimeSpan.FromSeconds(0.5);

    public static bool IsInUse(string? folder)
    {
        try
        {
            using var ownership = folder is null
                ? Stream.Null
                : new FolderDisk(folder).TryLock(DataFolder.OwnerLock, create: false);
            return ownership is null;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>When a gateway last saved its state there.</summary>
    public static DateTimeOffset? LastWritten(string? folder) =>
        folder is not null && new FileInfo(Path.Combine(folder, StateFiles.Paths[0])) is { Exists: true } state
            ? state.LastWriteTimeUtc
            : null;

    public static List<Finding> Run(string? folder, StoreSettings settings)
    {
        if (folder is null)
        {
            return [new(Subject, Verdict.Warning, "not checked: give --data or --config")];
        }

        try
        {
            // `run` creates a missing folder, so what counts is the one that will hold it.
            var existing = Path.GetFullPath(folder);
            while (!Path.Exists(existing))
            {
                existing = Path.GetDirectoryName(existing)!;
            }

            return [CheckWriting(existing), CheckRoom(new DriveInfo(existing), settings), .. CheckContents(folder)];
        }
        catch (InputException refusal)
        {
            return [new(Subject, Verdict.Failed, refusal.Message)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [new(Subject, Verdict.Failed, $"{folder} cannot be used: {failure.Message}")];
        }
    }

    private static Finding CheckWriting(string folder)
    {
        var path = Path.Combine(folder, $"doctor-{Environment.ProcessId}.tmp");
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
        var slowest = TimeSpan.Zero;
        for (var count = 0; count < Syncs; count++)
        {
            var started = Stopwatch.GetTimestamp();
            RandomAccess.Write(file, new byte[4096], 0);
            Posix.SyncData(file);
            slowest = TimeSpan.FromTicks(Math.Max(slowest.Ticks, Stopwatch.GetElapsedTime(started).Ticks));
        }

        var text = $"{folder} can be written; the slowest of {Syncs} syncs took {slowest.TotalMilliseconds:F0} ms";
        return slowest < SlowSync
            ? new(Subject, Verdict.Ok, text)
            : new(Subject, Verdict.Warning, $"{text}; the card may be worn");
    }

    private static Finding CheckRoom(DriveInfo drive, StoreSettings settings)
    {
        var reserve = settings.ReserveOf(drive.TotalSize);
        var free = drive.AvailableFreeSpace;
        var text = $"{free / StoreSettings.Megabyte:N0} MB free, with a reserve of {reserve / StoreSettings.Megabyte:N0} MB";
        if (free < reserve)
        {
            return new(Subject, Verdict.Failed, $"{text}; the gateway will drop its history to make room");
        }

        return drive.DriveFormat is "tmpfs" or "ramfs" or "overlay" or "overlayfs"
            ? new(Subject, Verdict.Warning, $"{text}; but it is on {drive.DriveFormat}, which may not outlast a restart")
            : new(Subject, Verdict.Ok, text);
    }

    private static IEnumerable<Finding> CheckContents(string folder) => File.Exists(Path.Combine(folder, DataFolder.FormatFile))
        ? DataFolder.Find(folder).List(Databases.DamagedFolder)
            .Select(file => new Finding(Subject, Verdict.Warning, $"a damaged file was set aside as {file.Path}"))
        : [];
}
