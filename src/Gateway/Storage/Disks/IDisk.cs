namespace FieldKit.Gateway.Storage.Disks;

/// <summary>
/// All that the store asks of a file system, so that a test can cut its power. Paths are relative to the data folder,
/// with <c>/</c>. Every failure is an <see cref="IOException"/>.
/// </summary>
internal interface IDisk
{
    (long Free, long Total) Space { get; }

    bool Exists(string path);

    /// <summary>The files directly in a folder, in ordinal order; none if it is missing.</summary>
    IReadOnlyList<(string Path, long Length)> List(string folder);

    IDiskFile OpenToRead(string path);

    /// <summary>Creates the file and its folder if need be. Its name outlasts a power cut once the folder is synced.</summary>
    IDiskFile OpenToWrite(string path);

    void Move(string from, string to);

    /// <summary>A file that is already gone is no failure.</summary>
    void Delete(string path);

    void SyncFolder(string folder);

    /// <summary>Locks a file against other processes, creating it if asked to. Null means that another holds it.</summary>
    IDisposable? TryLock(string path, bool create);
}

/// <summary>An open file. Until it is synced, any of its writes may be lost or torn.</summary>
internal interface IDiskFile : IDisposable
{
    long Length { get; }

    /// <summary>Fills the buffer unless the file ends first, and returns how much it read.</summary>
    /// <exception cref="InvalidDataException">That part of the disk is worn out.</exception>
    int Read(long offset, Span<byte> buffer);

    void Write(long offset, ReadOnlySpan<byte> bytes);

    void Sync();
}

internal static class DiskExtensions
{
    public static byte[] ReadAll(this IDisk disk, string path)
    {
        using var file = disk.OpenToRead(path);
        var bytes = new byte[file.Length];
        var count = file.Read(0, bytes);
        return count == bytes.Length ? bytes : bytes[..count];
    }

    public static void SyncFolderOf(this IDisk disk, string path) => disk.SyncFolder(path[..Math.Max(0, path.LastIndexOf('/'))]);
}
