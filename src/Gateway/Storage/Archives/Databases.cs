using System.Globalization;
using FieldKit.Gateway.Storage.Disks;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>Opens the archive's files for one thread, and sets aside those that turn out to be damaged.</summary>
/// <param name="disk">The data folder.</param>
/// <param name="onDamage">Told the path and cause.</param>
/// <param name="readOnly">A damaged file is only passed over.</param>
internal sealed class Databases(IDisk disk, Action<string, string> onDamage, bool readOnly = false)
{
    public const string DamagedFolder = "damaged";

    public IDisk Disk => disk;

    /// <summary>Oldest first.</summary>
    public List<string> List(string folder) =>
        [.. disk.List(folder).Select(file => file.Path).Where(path => path.EndsWith(".db", StringComparison.Ordinal))];

    /// <summary>A file that is missing or damaged gives <paramref name="otherwise"/>.</summary>
    public T Read<T>(string path, Func<Database, T> read, T otherwise)
    {
        try
        {
            // LiteDB's page cache never shrinks, so no file stays open.
            using var database = new Database(disk, path);
            return read(database);
        }
        catch (InvalidDataException failure)
        {
            SetAside(path, failure.Message);
            return otherwise;
        }
    }

    /// <summary>A damaged file is set aside, and the change made in a new one.</summary>
    public void Change(string path, Action<Database> change)
    {
        try
        {
            ChangeOnce(path, change);
        }
        catch (InvalidDataException failure)
        {
            SetAside(path, failure.Message);
            ChangeOnce(path, change);
        }
    }

    public void Delete(string path)
    {
        disk.Delete(path);
        disk.SyncFolderOf(path);
        disk.Delete(path + AtomicFile.RedoSuffix);
    }

    /// <summary>Moves a file where nothing reads it, or with <paramref name="contents"/> puts a copy there.</summary>
    public void SetAside(string path, string cause, byte[]? contents = null)
    {
        onDamage(path, cause);
        if (readOnly)
        {
            return;
        }

        var name = $"{DamagedFolder}/{path.Replace('/', '-')}";
        if (contents is not null)
        {
            using var copy = disk.OpenToWrite(name);
            copy.Write(0, contents);
            return;
        }

        var free = Enumerable.Range(1, int.MaxValue - 1)
            .Select(count => count == 1 ? name : string.Create(CultureInfo.InvariantCulture, $"{name}.{count}"))
            .First(candidate => !disk.Exists(candidate));
        disk.Move(path, free);
        Delete(path);
    }

    private void ChangeOnce(string path, Action<Database> change)
    {
        using var database = new Database(disk, path);
        database.Change(() => change(database));
    }
}
