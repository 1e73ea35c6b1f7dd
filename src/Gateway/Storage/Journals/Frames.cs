using System.Buffers.Binary;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Journals;

/// <summary>
/// The layout of a journal file. Each sync adds one frame: a mark, a length, a checksum, and the records of a batch.
/// Zeros follow the last. The checksum starts from the segment's id, so no other file's bytes pass for a frame.
/// </summary>
internal static class Frames
{
    public const int HeaderBytes = 12;

    /// <summary>
    /// Once its first frame is synced, a file grows by this many zeros at a time. A sync inside space that is already
    /// written changes no metadata, so it costs one page instead of four.
    /// </summary>
    public const int GrowBytes = 64 << 10;

    private static ReadOnlySpan<byte> Mark => "FKJ1"u8;

    public static void Write(Span<byte> frame, ReadOnlySpan<byte> records, long segmentId)
    {
        Mark.CopyTo(frame);
        BinaryPrimitives.WriteInt32LittleEndian(frame[4..], records.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[8..], Checksum.Of(records, (uint)segmentId));
        records.CopyTo(frame[HeaderBytes..]);
    }

    /// <summary>
    /// The records of every whole frame. A broken last frame was never acknowledged, but one that a whole frame
    /// follows had been synced, as had the first of a file that has grown: that is damage.
    /// </summary>
    public static (List<ReadOnlyMemory<byte>> Batches, bool Damaged) Read(ReadOnlyMemory<byte> file, long segmentId)
    {
        var batches = new List<ReadOnlyMemory<byte>>();
        var (damaged, skipped) = (false, false);
        var hasGrown = file.Length > 0 && file.Length % GrowBytes == 0;
        while (file.Span.IndexOf(Mark) is >= 0 and var start && file.Length - start >= HeaderBytes)
        {
            skipped |= start > 0;
            file = file[start..];
            var length = BinaryPrimitives.ReadInt32LittleEndian(file.Span[4..]);
            var checksum = BinaryPrimitives.ReadUInt32LittleEndian(file.Span[8..]);
            if (length > 0 && length <= file.Length - HeaderBytes
                && Checksum.Of(file.Span.Slice(HeaderBytes, length), (uint)segmentId) == checksum)
            {
                batches.Add(file.Slice(HeaderBytes, length));
                damaged |= skipped;
                file = file[(HeaderBytes + length)..];
            }
            else
            {
                skipped = true;
                file = file[1..];
            }
        }

        return (batches, damaged || (hasGrown && batches.Count == 0));
    }
}
