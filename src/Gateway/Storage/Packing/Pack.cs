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

    public ReadingCodec NewCodec() => new(Hour * HourMilliseconds);

    public bool Matches(ReadingQuery query) =>
        (query.Position is null || query.Position == Position) && (query.Node is null || query.Node == Node);
}

/// <summary>Coded readings of one node at one position within one hour, in the order they arrived.</summary>
internal sealed record Pack(PackKey Key, ReadOnlyMemory<byte> Bytes)
{
    public void ForEach(Action<StoredReading> take)
    {
        var codec = Key.NewCodec();
        for (var reader = new ByteReader(Bytes.Span); !reader.AtEnd;)
        {
            take(codec.Read(ref reader, Key.Node, Key.Position));
        }
    }
}

/// <summary>The packs of one key while readings are still added to them.</summary>
internal sealed class OpenPacks(PackKey key)
{
    // LiteDB fills an 8 KB page with documents under 30% of its size, but gives a larger one a page to itself.
    private const int PackBytes = 2_000;

    private readonly List<Pack> _full = [];
    private ByteWriter _writer = new();
    private ReadingCodec _codec = key.NewCodec();

    public IEnumerable<Pack> SoFar => _full.Append(new Pack(key, _writer.Written));

    public void Add(StoredReading reading)
    {
        if (_writer.Length >= PackBytes)
        {
            _full.Add(new Pack(key, _writer.Written));
            (_writer, _codec) = (new ByteWriter(), key.NewCodec());
        }

        _codec.Write(_writer, reading);
    }
}
