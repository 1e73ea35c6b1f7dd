using System.Globalization;
using System.Text;
using FieldKit.Gateway.Storage.Disks;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;

namespace FieldKit.Gateway.Storage;

/// <summary>The format version of a data folder, and the locks that let programs share it.</summary>
internal static class DataFolder
{
    public const int Version = 1;
    public const string FormatFile = "format";

    /// <summary>Held by the one gateway, or the restore, that writes the folder.</summary>
    public const string OwnerLock = "gateway.lock";

    /// <summary>Held for a moment by whoever changes the archive's files, or reads them from another process.</summary>
    public const string FilesLock = "files.lock";

    private const string FormatPrefix = "fieldkit-data ";

    /// <summary>Creates the folder if need be, closed to other users.</summary>
    public static FolderDisk Create(string folder)
    {
        Posix.SurviveFileSizeLimit();
        try
        {
            if (!Directory.Exists(folder))
            {
                var created = OperatingSystem.IsWindows()
                    ? Directory.CreateDirectory(folder)
                    : Directory.CreateDirectory(
                        folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
                Posix.SyncFolder(created.Parent!.FullName);
            }

            return new FolderDisk(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(folder, $"the data folder cannot be created: {failure.Message}");
        }
    }

    /// <summary>For a program that only reads, beside a gateway that may be running.</summary>
    public static FolderDisk Find(string folder)
    {
        var disk = new FolderDisk(folder);
        if (!Directory.Exists(folder))
        {
            throw new InputException(folder, "there is no such folder");
        }

        // Listing first tells a folder that is closed to this user from one that has no data.
        if (!disk.List("").Any(file => file.Path == FormatFile))
        {
            throw new InputException(folder, "it is not a gateway's data folder: give the folder that `run --data` was given");
        }

        CheckFormat(disk.ReadAll(FormatFile), folder);
        return disk;
    }

    public static IDisposable Own(IDisk disk, string name) =>
        disk.TryLock(OwnerLock, create: true) ?? throw new InputException(name, "another gateway is using this data folder");

    /// <summary>Refuses a newer format, and marks a folder that has no readable mark.</summary>
    public static void Prepare(IDisk disk, string name)
    {
        disk.TryLock(FilesLock, create: true)?.Dispose();
        if (disk.Exists(FormatFile) && CheckFormat(disk.ReadAll(FormatFile), name))
        {
            return;
        }

        try
        {
            disk.Delete(FormatFile);
            using var file = disk.OpenToWrite(FormatFile);
            file.Write(0, Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{FormatPrefix}{Version}\n")));
            file.Sync();
            disk.SyncFolder("");
        }
        catch (IOException)
        {
            // A full disk must not keep the building unwatched. The journal reports it, and the next start tries again.
        }
    }

    public static void CheckVersion(int version, string name)
    {
        if (version > Version)
        {
            throw new InputException(
                name, $"its data has format {version}, and this program reads up to {Version}: install a newer FieldKit");
        }
    }

    /// <summary>An output in the data folder could replace one of its files, and would be lost with it.</summary>
    public static void CheckOutside(string output, string folder)
    {
        OutputFile.CheckPlace(output);
        var inside = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;
        if (Path.GetFullPath(output).StartsWith(inside, StringComparison.Ordinal))
        {
            throw new InputException(output, "it is inside the data folder; name a file somewhere else");
        }
    }

    /// <summary>Runs a command's work on the folder, with a disk that fails or a Ctrl+C as a plain message.</summary>
    public static int Guard(string folder, Func<int> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new InputException(folder, failure.Message);
        }
        catch (OperationCanceledException)
        {
            throw new InputException(folder, "the command was stopped before it had finished");
        }
    }

    /// <summary>Null if the files stay locked for that long.</summary>
    public static IDisposable? LockFiles(IDisk disk, TimeSpan patience)
    {
        // A folder that no gateway has opened has no lock file, and a reader must not create one.
        if (!disk.Exists(FilesLock))
        {
            return Stream.Null;
        }

        var pause = TimeSpan.FromMilliseconds(5);
        for (var waited = TimeSpan.Zero; ; waited += pause)
        {
            if (disk.TryLock(FilesLock, create: false) is var held && (held is not null || waited >= patience))
            {
                return held;
            }

            Thread.Sleep(pause);
        }
    }

    public static IDisposable LockFilesToRead(IDisk disk) =>
        LockFiles(disk, TimeSpan.FromMinutes(2)) ?? throw new IOException("Another program keeps the files locked.");

    /// <summary>False when the bytes are no format mark at all.</summary>
    private static bool CheckFormat(byte[] mark, string name)
    {
        var text = Encoding.ASCII.GetString(mark);
        if (!text.StartsWith(FormatPrefix, StringComparison.Ordinal)
            || !int.TryParse(text.AsSpan(FormatPrefix.Length), CultureInfo.InvariantCulture, out var version))
        {
            return false;
        }

        CheckVersion(version, name);
        return true;
    }
}
