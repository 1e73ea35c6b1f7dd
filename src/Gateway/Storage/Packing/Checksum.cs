using System.Buffers.Binary;
using System.Numerics;

namespace FieldKit.Gateway.Storage.Packing;

/// <summary>CRC-32C, which a Pi computes in hardware.</summary>
internal static class Checksum
{
    /// <summary>With the checksum of earlier bytes as the seed, it gives that of them all.</summary>
    public static uint Of(ReadOnlySpan<byte> bytes, uint seed = 0)
    {
        var crc = ~seed;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
