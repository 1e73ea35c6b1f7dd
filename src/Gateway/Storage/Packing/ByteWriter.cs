using System.Buffers.Binary;
using System.Text;

namespace FieldKit.Gateway.Storage.Packing;

/// <summary>Writes the numbers and texts of every stored record; <see cref="ByteReader"/> reads them back.</summary>
internal sealed class ByteWriter(int capacity = 64)
{
    private byte[] _bytes = new byte[capacity];

    public int Length { get; private set; }

    /// <summary>Later writes leave these bytes as they are, so another thread may go on reading them.</summary>
    public ReadOnlyMemory<byte> Written => _bytes.AsMemory(0, Length);

    /// <summary>Zigzag and seven bits to a byte, so that a small number of either sign takes one.</summary>
    public void Number(long value)
    {
        var rest = (ulong)((value << 1) ^ (value >> 63));
        for (; rest > 0x7F; rest >>= 7)
        {
            Reserve(1)[0] = (byte)(rest | 0x80);
        }

        Reserve(1)[0] = (byte)rest;
    }

    public void Text(string? text)
    {
        var length = text is null ? -1 : Encoding.UTF8.GetByteCount(text);
        Number(length);
        Encoding.UTF8.GetBytes(text, Reserve(Math.Max(0, length)));
    }

    public void Bytes(ReadOnlySpan<byte> bytes)
    {
        Number(bytes.Length);
        bytes.CopyTo(Reserve(bytes.Length));
    }

    /// <summary>What was written, followed by its checksum.</summary>
    public byte[] ToChecked()
    {
        var bytes = new byte[Length + sizeof(uint)];
        Written.CopyTo(bytes);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(Length), Checksum.Of(Written.Span));
        return bytes;
    }

    private Span<byte> Reserve(int count)
    {
        if (Length + count > _bytes.Length)
        {
            Array.Resize(ref _bytes, Math.Max(Length + count, 2 * _bytes.Length));
        }

        Length += count;
        return _bytes.AsSpan(Length - count, count);
    }
}
