using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace FieldKit.Gateway.Storage.Packing;

/// <summary>Reads what <see cref="ByteWriter"/> wrote. Anything else throws <see cref="InvalidDataException"/>.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public readonly bool AtEnd => _rest.IsEmpty;

    /// <summary>Reads the result of <see cref="ByteWriter.ToChecked"/>.</summary>
    public static ByteReader Checked(ReadOnlySpan<byte> bytes)
    {
        var length = bytes.Length - sizeof(uint);
        return length >= 0 && Checksum.Of(bytes[..length]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[length..])
            ? new ByteReader(bytes[..length])
            : throw new InvalidDataException("A record fails its checksum.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Number()
    {
        var value = 0UL;
        for (var shift = 0; ; shift += 7)
        {
            var part = Take(1)[0];
            value |= (ulong)(part & 0x7F) << shift;
            if (part <= 0x7F)
            {
                return (long)(value >> 1) ^ -(long)(value & 1);
            }
        }
    }

    public string? OptionalText() => Number() is >= 0 and var length ? Encoding.UTF8.GetString(Take(length)) : null;

    public string Text() => Encoding.UTF8.GetString(Bytes());

    public ReadOnlySpan<byte> Bytes() => Take(Number());

    private ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > _rest.Length)
        {
            throw new InvalidDataException("A record ends early.");
        }

        var taken = _rest[..(int)count];
        _rest = _rest[(int)count..];
        return taken;
    }
}
