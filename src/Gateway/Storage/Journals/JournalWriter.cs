using System.Buffers;
using FieldKit.Gateway.Storage.Disks;

namespace FieldKit.Gateway.Storage.Journals;

/// <summary>Puts frames on the disk. After a failure the same records can be given again.</summary>
internal sealed class JournalWriter(IDisk disk) : IDisposable
{
    private const int PageBytes = 4096;

    private static readonly byte[] Zeros = new byte[PageBytes];

    private Segment? _segment;
    private IDiskFile? _file;
    private long _end;
    private long _allocated;

    /// <summary>Syncs a file that an earlier process wrote.</summary>
    public static void SyncLeftover(IDisk disk, Segment segment)
    {
        try
        {
            using var file = disk.OpenToRead(segment.Path);
            file.Sync();
            disk.SyncFolder(Segment.Folder);
        }
        catch (IOException)
        {
            // The gateway must start all the same; its first write will report the disk.
        }
    }

    public void WriteAndSync(Segment segment, ReadOnlySpan<byte> records)
    {
        if (segment != _segment)
        {
            Dispose();
            (_segment, _end, _allocated) = (segment, 0, 0);
        }

        var length = Frames.HeaderBytes + records.Length;
        var frame = ArrayPool<byte>.Shared.Rent(length);
        try
        {
            Frames.Write(frame, records, segment.Id);
            Write(segment.Path, frame.AsSpan(0, length));
        }
        catch (IOException)
        {
            Dispose();
            throw;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(frame);
        }
    }

    public void Dispose()
    {
        _file?.Dispose();
        _file = null;
    }

    private void Write(string path, ReadOnlySpan<byte> frame)
    {
        var opening = _file is null;
        _file ??= disk.OpenToWrite(path);
        _file.Write(_end, frame);
        var (end, allocated) = (_end + frame.Length, _allocated);
        if (end > allocated && _end > 0)
        {
            allocated = ((end / Frames.GrowBytes) + 1) * Frames.GrowBytes;

            // Page by page, or the kernel would cache the range as one piece and write it whole at each sync.
            for (var at = end; at < allocated; at += PageBytes - (at % PageBytes))
            {
                _file.Write(at, Zeros.AsSpan((int)(at % PageBytes)));
            }
        }

        _file.Sync();
        if (opening)
        {
            disk.SyncFolderOf(path);
        }

        (_end, _allocated) = (end, allocated);
    }
}
