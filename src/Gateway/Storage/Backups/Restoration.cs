using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;
using FieldKit.Gateway.Storage.Disks;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Storage.Backups;

/// <summary>Unpacks a backup into an empty folder, once all of it has been checked.</summary>
internal static class Restoration
{
    /// <summary>Some 100,000 files; a century of days is a third of that.</summary>
    private const int MostManifestBytes = 16 << 20;

    public static Manifest Restore(string backup, string folder, CancellationToken cancellation)
    {
        CheckEmpty(folder);
        using var zip = Reading(backup, () => ZipFile.OpenRead(backup));
        var (manifest, entries) = Reading(backup, () => ReadManifest(zip, backup));
        CheckRoom(folder, entries.Values.Sum(entry => (double)entry.Length));
        foreach (var (path, entry) in entries)
        {
            using var content = Reading(backup, entry.Open);
            if (Reading(backup, () => Manifest.Copy(content, Stream.Null, cancellation)) != manifest.Files[path])
            {
                throw new InputException(backup, $"the backup is damaged: {path} fails its checksum");
            }
        }

        var disk = DataFolder.Create(folder);
        using var ownership = DataFolder.Own(disk, folder);
        CheckEmpty(folder);
        try
        {
            entries.ToList().ForEach(entry => Extract(entry.Value, Path.Combine(folder, entry.Key), cancellation));
            entries.Keys.DistinctBy(Path.GetDirectoryName).Append("").ToList().ForEach(disk.SyncFolderOf);
        }
        catch
        {
            entries.Keys.ToList().ForEach(disk.Delete);
            throw;
        }

        disk.TryLock(DataFolder.FilesLock, create: true)?.Dispose();
        GiveToOwnerOfFolder(folder);
        return manifest;
    }

    private static T Reading<T>(string backup, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is InvalidDataException or JsonException or NotSupportedException)
        {
            throw new InputException(backup, $"it is not a whole backup: {failure.Message}");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(backup, $"it cannot be read: {failure.Message}");
        }
    }

    private static (Manifest Manifest, Dictionary<string, ZipArchiveEntry> Entries) ReadManifest(ZipArchive zip, string backup)
    {
        if (zip.GetEntry(Manifest.EntryName) is not { Length: <= MostManifestBytes } entry)
        {
            throw new InputException(backup, "it was not written by `fieldkit-gateway backup`");
        }

        using var json = entry.Open();
        var manifest = JsonSerializer.Deserialize<Manifest>(json, Manifest.Json)
            ?? throw new JsonException("Its list of files is empty.");
        DataFolder.CheckVersion(manifest.Format, backup);
        if (manifest.Files.Keys.FirstOrDefault(LeadsOutside) is { } outside)
        {
            throw new InputException(backup, $"{Spelling.Quote(outside)} is not a path inside a data folder");
        }

        return (manifest, manifest.Files.Keys.ToDictionary(
            path => path,
            path => zip.GetEntry(Manifest.FilesPrefix + path) ?? throw new InvalidDataException($"{path} is missing.")));
    }

    private static bool LeadsOutside(string path) =>
        Path.IsPathRooted(path) || path.Contains('\0') || path.Split('/', '\\').Any(part => part is "" or "." or "..");

    private static void CheckEmpty(string folder)
    {
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any(IsData))
        {
            throw new InputException(
                folder, "the folder is not empty; stop the gateway and move what it holds aside, or name a new folder");
        }

        static bool IsData(string path) => Path.GetExtension(path) != ".lock" && Path.GetFileName(path) != "lost+found"
            && (!Directory.Exists(path) || Directory.EnumerateFileSystemEntries(path).Any());
    }

    private static void CheckRoom(string folder, double bytes)
    {
        var existing = new DirectoryInfo(folder);
        while (!existing.Exists)
        {
            existing = existing.Parent!;
        }

        if (new FolderDisk(existing.FullName).Space.Free is var free && free < bytes)
        {
            throw new InputException(
                folder,
                $"the backup needs {bytes / StoreSettings.Megabyte:F0} MB, and {free / StoreSettings.Megabyte} MB are free");
        }
    }

    private static void Extract(ZipArchiveEntry entry, string path, CancellationToken cancellation)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var content = entry.Open();
        using var file = new FileStream(path, options);
        Manifest.Copy(content, file, cancellation);
        file.Flush(flushToDisk: true);
    }

    /// <summary>Restored under sudo, the files would be closed to the service's own user.</summary>
    private static void GiveToOwnerOfFolder(string folder)
    {
        if (Environment.IsPrivilegedProcess && OperatingSystem.IsLinux())
        {
            var inside = Path.GetFullPath(folder) + "/.";
            using var chown = Process.Start("chown", ["--recursive", $"--reference={inside}", inside]);
            chown.WaitForExit();
        }
    }
}
