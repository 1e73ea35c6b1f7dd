using System.Text.Json;
using System.Text.Json.Serialization;
using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Geometry;

namespace FieldKit.Gateway.Monitoring.Saved;

/// <summary>What the monitor must know again after a restart, beside the plan. No position's state is part of it.</summary>
internal sealed record SavedState
{
    public const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        Converters = { new Point3Converter(), new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public int Version { get; init; } = FormatVersion;

    public DateTimeOffset SavedAt { get; init; }

    public IReadOnlyList<SavedPosition> Positions { get; init; } = [];

    /// <summary>The room of each node that is fitted for presence.</summary>
    public IReadOnlyDictionary<string, string> Presence { get; init; } = new Dictionary<string, string>();

    public SavedSchedule? Schedule { get; init; }

    public IReadOnlyList<Alarm> Alarms { get; init; } = [];

    public IReadOnlyList<WorkOrder> WorkOrders { get; init; } = [];

    public int LastWorkOrder { get; init; }

    public WalkTestView? WalkTest { get; init; }

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later format.</exception>
    public static SavedState FromBytes(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return JsonSerializer.Deserialize<SavedState>(bytes, Json) is { Version: <= FormatVersion } state
                ? state
                : throw new InvalidDataException("The monitor's saved state is of a later format.");
        }
        catch (JsonException damage)
        {
            throw new InvalidDataException("The monitor's saved state is damaged.", damage);
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Json);
}

[Flags]
internal enum PositionFacts
{
    None = 0,
    Commissioned = 1,
    Down = 2,
    Retired = 4,
    Failed = 8,
    TakesDuties = 16,
    SensesPresence = 32,
}

internal sealed record SavedPosition(string Id, PositionFacts Facts, double Battery)
{
    public string? Node { get; init; }

    public Refitting? Refitting { get; init; }

    public TemperatureUnit? Unit { get; init; }

    public DateTimeOffset? TestedAt { get; init; }

    public double? ReportedBattery { get; init; }

    public IReadOnlyList<string>? Aliases { get; init; }
}

/// <summary>The schedule in force, and how far into it the gateway was. Ranges are pairs: start, end, start, end.</summary>
internal sealed record SavedSchedule(int Slots, double ElapsedSeconds, IReadOnlyDictionary<string, int[]> Awake)
{
    public int? UpperBound { get; init; }
}
