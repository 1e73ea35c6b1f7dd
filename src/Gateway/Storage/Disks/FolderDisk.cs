using Microsoft.Win32.SafeHandles;

namespace FieldKit.Gateway.Storage.Disks;

/// <summary>The real file system under one folder.</summary>
internal sealed class FolderDisk(string root) : IDisk
{
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    public (long Free, long Total) Space => Guard(() =>
    {
        var drive = new DriveInfo(Path.GetFullPath(root));
        return (drive.AvailableFreeSpace, drive.TotalSize);
    });

    public bool Exists(string path) => File.Exists(Full(path));

    public IReadOnlyList<(string Path, long Length)> List(string folder) => Guard(() =>
    {
        var directory = new DirectoryInfo(Full(folder));
        return (directory.Exists ? directory.GetFiles() : [])
            .Where(file => file.Exists)
            .Select(file => (Path: folder.Length == 0 ? file.Name : $"{folder}/{file.Name}", file.Length))
            .OrderBy(file => file.Path, StringComparer.Ordinal)
            .ToList();
    });

    public IDiskFile OpenToRead(string path) =>
        Guard(() => new OpenFile(File.OpenHandle(Full(path), FileMode.Open, FileAccess.Read, Shared)));

    public IDiskFile OpenToWrite(string path) => Guard(() =>
    {
        CreateFolderOf(path);
        return new OpenFile(File.OpenHandle(Full(path), FileMode.OpenOrCreate, FileAccess.ReadWrite, Shared));
    });

    public void Move(string from, string to) => Guard(() =>
    {
        CreateFolderOf(to);
        File.Move(Full(from), Full(to), overwrite: true);
    });

    public void Delete(string path) => Guard(() =>
    {
        if (Exists(path))
        {
            File.Delete(Full(path));
        }
    });

    public void SyncFolder(string folder) => Posix.SyncFolder(Full(folder));

    public IDisposable? TryLock(string path, bool create)
    {
        try
        {
            var mode = create && !Exists(path) ? FileMode.OpenOrCreate : FileMode.Open;
            return Guard(() => File.OpenHandle(Full(path), mode, FileAccess.Read, FileShare.None));
        }
        catch (IOException failure) when (failure.InnerException is null && Exists(path))
        {
            return null;
        }
    }

    private static void Guard(Action work) => Guard(() =>
    {
        work();
        return true;
    });

    private static T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (UnauthorizedAccessException refusal)
        {
            throw new IOException(refusal.Message, refusal);
        }
    }

    private string Full(string path) => Path.Combine(root, path);

    private void CreateFolderOf(string path)
    {
        var folder = Path.GetDirectoryName(Full(path))!;
        if (!Directory.Exists(folder))
        {
            // The data folder itself is never made again: if it has gone, its drive may have gone with it.
            Posix.SyncFolder(root);
            Directory.CreateDirectory(folder);
            Posix.SyncFolder(root);
        }
    }

    private sealed class OpenFile(SafeFileHandle handle) : IDiskFile
    {
        public long Length => RandomAccess.GetLength(handle);

        public int Read(long offset, Span<byte> buffer)
        {
            var total = 0;
            try
            {
                while (total < buffer.Length && RandomAccess.Read(handle, buffer[total..], offset + total) is > 0 and var count)
                {
                    total += count;
                }
            }
            catch (IOException failure)
            {
                throw new InvalidDataException(failure.Message, failure);
            }

            return total;
        }

        public void Write(long offset, ReadOnlySpan<byte> bytes)
        {
            try
            {
                RandomAccess.Write(handle, bytes, offset);
            }
            catch (UnauthorizedAccessException refusal)
            {
                throw new IOException(refusal.Message, refusal);
            }
            catch (ArgumentOutOfRangeException limit)
            {
                throw new IOException("A file may grow no further.", limit);
            }
        }

        public void Sync() => Posix.SyncData(handle);

        public void Dispose() => handle.Dispose();
    }
}
