namespace FieldKit.Gateway.Observations;

[Flags]
internal enum ReadingMarks
{
    None = 0,

    /// <summary>The temperature cannot be trusted, or the node said that it has none.</summary>
    Implausible = 1,

    /// <summary>It was replayed or buffered, and changed no live state.</summary>
    History = 2,

    /// <summary>It came during a walk test.</summary>
    Test = 4,
}

/// <summary>A reading as it is kept: every number finite, the temperature in °C to 0.01.</summary>
/// <param name="Node">The device that sent it.</param>
/// <param name="Position">Where that device was fitted; null if nowhere.</param>
/// <param name="Time">Its arrival less its age.</param>
internal sealed record StoredReading(string Node, string? Position, DateTimeOffset Time)
{
    public double? Temperature { get; init; }

    public bool? Occupied { get; init; }

    public double? Battery { get; init; }

    public double? Rssi { get; init; }

    public long? Boot { get; init; }

    public long? Seq { get; init; }

    public ReadingMarks Marks { get; init; }
}
