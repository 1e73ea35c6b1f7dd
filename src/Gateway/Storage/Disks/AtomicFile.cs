using System.Buffers.Binary;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Disks;

/// <summary>
/// A file whose writes all happen, or none. They wait in memory until <see cref="Commit"/> puts them in a checksummed
/// redo file, and only then in place. Opening writes nothing: a redo file left by a crash is laid over what is read.
/// </summary>
internal sealed class AtomicFile : Stream
{
    public const string RedoSuffix = ".redo";

    private const int PageBytes = 8192;

    // A redo file is entries of (offset, page), then a checksum of them all.
    private const int EntryBytes = sizeof(long) + PageBytes;
    private const uint RedoSeed = 0x4F444552;

    private readonly IDisk _disk;
    private readonly string _path;
    private readonly SortedDictionary<long, byte[]> _pages = [];
    private IDiskFile? _file;
    private long _length;

    /// <summary>The pages in memory are those of a whole redo file that may not be in place yet.</summary>
    private bool _redoPending;

    public AtomicFile(IDisk disk, string path)
    {
        (_disk, _path) = (disk, path);
        if (disk.Exists(RedoPath))
        {
            LoadRedo(disk.ReadAll(RedoPath));
        }

        _file = disk.Exists(path) ? disk.OpenToRead(path) : null;
        _length = Math.Max(_length, _file?.Length ?? 0);
    }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => _length;

    public override long Position { get; set; }

    private string RedoPath => _path + RedoSuffix;

    /// <summary>Completes a commit that was cut short. Call it before the writes of the next one.</summary>
    public void Recover()
    {
        if (_redoPending)
        {
            PutInPlace();
        }
    }

    /// <summary>After a failure the stream must be opened anew; it then shows all of the writes or none.</summary>
    public void Commit()
    {
        if (_pages.Count == 0)
        {
            return;
        }

        _disk.Delete(RedoPath);

        // The file exists before its redo does, so a redo file alone is known to be a leftover.
        _disk.OpenToWrite(_path).Dispose();
        try
        {
            WriteRedo();
        }
        catch (IOException)
        {
            _disk.Delete(RedoPath);
            throw;
        }

        PutInPlace();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var wanted = buffer.AsSpan(offset, (int)Math.Clamp(_length - Position, 0, count));
        for (var rest = wanted; rest.Length > 0;)
        {
            var within = (int)(Position % PageBytes);
            var part = rest[..Math.Min(rest.Length, PageBytes - within)];
            if (_pages.TryGetValue(Position - within, out var page))
            {
                page.AsSpan(within, part.Length).CopyTo(part);
            }
            else
            {
                part[(_file?.Read(Position, part) ?? 0)..].Clear();
            }

            Position += part.Length;
            rest = rest[part.Length..];
        }

        return wanted.Length;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        if (count != PageBytes || Position % PageBytes != 0)
        {
            throw new NotSupportedException("Only whole pages are written.");
        }

        _pages[Position] = buffer[offset..(offset + count)];
        Position += count;
        _length = Math.Max(_length, Position);
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => _length };

    /// <summary>Changes only what is seen; on the disk the file grows with the pages written.</summary>
    public override void SetLength(long value) => _length = value;

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        _file?.Dispose();
        base.Dispose(disposing);
    }

    private void LoadRedo(ReadOnlySpan<byte> redo)
    {
        if (redo.Length % EntryBytes != sizeof(uint) || !_disk.Exists(_path)
            || Checksum.Of(redo[..^sizeof(uint)], RedoSeed) != BinaryPrimitives.ReadUInt32LittleEndian(redo[^sizeof(uint)..]))
        {
            return;
        }

        for (; redo.Length >= EntryBytes; redo = redo[EntryBytes..])
        {
            var offset = BinaryPrimitives.ReadInt64LittleEndian(redo);
            _pages[offset] = redo[sizeof(long)..EntryBytes].ToArray();
            _length = Math.Max(_length, offset + PageBytes);
        }

        _redoPending = true;
    }

    private void WriteRedo()
    {
        using var redo = _disk.OpenToWrite(RedoPath);
        var entry = new byte[EntryBytes];
        var (end, checksum) = (0L, RedoSeed);
        foreach (var (offset, page) in _pages)
        {
            BinaryPrimitives.WriteInt64LittleEndian(entry, offset);
            page.CopyTo(entry, sizeof(long));
            checksum = Checksum.Of(entry, checksum);
            redo.Write(end, entry);
            end += EntryBytes;
        }

        BinaryPrimitives.WriteUInt32LittleEndian(entry, checksum);
        redo.Write(end, entry.AsSpan(0, sizeof(uint)));
    }

    private void PutInPlace()
    {
        // Also when the redo file was found at opening: a killed process may have left it unsynced.
        using (var redo = _disk.OpenToWrite(RedoPath))
        {
            redo.Sync();
        }

        _disk.SyncFolderOf(_path);
        using (var file = _disk.OpenToWrite(_path))
        {
            foreach (var (offset, page) in _pages)
            {
                file.Write(offset, page);
            }

            file.Sync();
        }

        _disk.Delete(RedoPath);
        _disk.SyncFolderOf(_path);
        _file ??= _disk.OpenToRead(_path);
        _pages.Clear();
        _redoPending = false;
    }
}
