using System.Text.Json;

namespace FieldKit.Gateway.Monitoring.Saved;

/// <summary>What the monitor must know again after a restart, beside the plan. To the store it is opaque bytes.</summary>
internal sealed record SavedState
{
    public const int FormatVersion = 1;

    public int Version { get; init; } = FormatVersion;

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later format.</exception>
    public static SavedState FromBytes(ReadOnlySpan<byte> bytes) => JsonSerializer.Deserialize<SavedState>(bytes)!;

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this);
}
