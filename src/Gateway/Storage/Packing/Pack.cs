using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Storage.Packing;

/// <summary>Whose readings a pack holds, and of which hour since 1970.</summary>
internal readonly record struct PackKey(long Hour, string? Position, string Node)
{
    public const long HourMilliseconds = 3_600_000;
    public const int HoursInDay = 24;

    public long Day => DayOf(Hour);

    public static long HourOf(DateTimeOffset time) => (time.UtcTicks / TimeSpan.TicksPerHour) - EpochHour;

    public static long DayOf(long hour) => ((hour + EpochHour) / HoursInDay) - (EpochHour / HoursInDay);

    private static long EpochHour => DateTimeOffset.UnixEpoch.UtcTicks / TimeSpan.TicksPerHour;

    public bool Matches(ReadingQuery query) =>
        (query.Position is null || query.Position == Position) && (query.Node is null || query.Node == Node);
}

/// <summary>Coded readings of one node at one position within one hour, in the order they arrived.</summary>
internal sealed record Pack(PackKey Key, ReadOnlyMemory<byte> Bytes)
{
    public void ForEach(Action<StoredReading> take)
    {
        var codec = new ReadingCodec(Key.Hour * PackKey.HourMilliseconds);
        for (var reader = new ByteReader(Bytes.Span); !reader.AtEnd;)
        {
            take(codec.Read(ref reader, Key.Node, Key.Position));
        }
    }
}

/// <summary>A pack that is still growing.</summary>
internal sealed class OpenPack(PackKey key)
{
    private readonly ByteWriter _writer = new();
    private ReadingCodec _codec = new(key.Hour * PackKey.HourMilliseconds);

    public Pack SoFar => new(key, _writer.Written);

    public void Add(StoredReading reading) => _codec.Write(_writer, reading);
}
