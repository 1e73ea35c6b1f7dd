using System.IO.Compression;
using System.Text.Json;
using FieldKit.Gateway.Storage.Archives;
using FieldKit.Gateway.Storage.Disks;
using FieldKit.Gateway.Storage.Journals;

namespace FieldKit.Gateway.Storage.Backups;

/// <summary>
/// Copies a data folder into a zip file, beside a gateway that may be running. Files are taken in the order in which
/// a reading moves through them, so all that was acknowledged before the start is in the copy, and counts once.
/// </summary>
internal sealed class Backup(string folder, IDisk disk, ZipArchive zip, CancellationToken cancellation)
{
    /// <summary>Mode 0600 of a regular file, for those who unpack it by hand.</summary>
    private const int OwnerOnly = unchecked((int)0x8180_0000);

    private static readonly string[] ArchiveFolders = [DayFiles.Folder, HourlyFiles.Folder, EventFiles.Folder];

    private static readonly EnumerationOptions AllButLinks = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.ReparsePoint,
        IgnoreInaccessible = false,
    };

    private readonly SortedDictionary<string, string> _hashes = new(StringComparer.Ordinal);

    /// <summary>Returns how many files it holds.</summary>
    public int Write(DateTimeOffset now)
    {
        using (DataFolder.LockFilesToRead(disk))
        {
            foreach (var segment in disk.List(Segment.Folder).Select(file => Segment.At(file.Path)).OfType<Segment>())
            {
                Add(segment.Path, () => new MemoryStream(Recovery.ReadFile(disk, segment).Bytes));
            }

            StateFiles.Paths.ToList().ForEach(AddDatabase);
        }

        foreach (var path in ArchiveFolders.SelectMany(disk.List).Select(file => file.Path).Where(IsDatabase))
        {
            using (DataFolder.LockFilesToRead(disk))
            {
                AddDatabase(path);
            }
        }

        foreach (var path in OtherFiles())
        {
            Add(path, () => File.OpenRead(Path.Combine(folder, path)));
        }

        using var manifest = zip.CreateEntry(Manifest.EntryName).Open();
        JsonSerializer.Serialize(manifest, new Manifest(DataFolder.Version, now, _hashes), Manifest.Json);
        return _hashes.Count;
    }

    private static bool IsDatabase(string path) => path.EndsWith(".db", StringComparison.Ordinal);

    /// <summary>Credentials, certificates, and whatever else has been put there.</summary>
    private IEnumerable<string> OtherFiles() =>
        from entry in new DirectoryInfo(folder).EnumerateFileSystemInfos()
        where entry.Name != "lost+found"
        from file in entry is DirectoryInfo ? Directory.EnumerateFiles(entry.FullName, "*", AllButLinks) : [entry.FullName]
        let path = Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/')
        let parent = path.Split('/')[0]
        where parent != Segment.Folder && !ArchiveFolders.Contains(parent) && !StateFiles.Paths.Contains(path)
        where Path.GetExtension(path) is not (".lock" or ".tmp" or AtomicFile.RedoSuffix)
        select path;

    private void AddDatabase(string path) => Add(path, () => new AtomicFile(disk, path));

    private void Add(string path, Func<Stream> open)
    {
        // Retention may have dropped it since it was listed.
        if (!disk.Exists(path))
        {
            return;
        }

        using var source = open();
        var entry = zip.CreateEntry(Manifest.FilesPrefix + path, CompressionLevel.Fastest);
        entry.ExternalAttributes = OwnerOnly;
        using var target = entry.Open();
        _hashes[path] = Manifest.Copy(source, target, cancellation);
    }
}
