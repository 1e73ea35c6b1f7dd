namespace FieldKit.Gateway.Storage;

/// <summary>What the gateway thought of a reading when it arrived. The values are stored, so they never change.</summary>
[Flags]
internal enum ReadingMarks
{
    None = 0,

    /// <summary>The temperature cannot be trusted. It is left out of summaries.</summary>
    Implausible = 1,

    /// <summary>It was buffered, retained or replayed, and made nobody awake.</summary>
    History = 2,
}

/// <summary>One reading as it is kept: its time to the millisecond, its numbers to 0.01.</summary>
/// <param name="Time">Its receipt less its age.</param>
/// <param name="Node">The device that sent it.</param>
/// <param name="Position">Where the device was fitted at the time, if anywhere.</param>
internal readonly record struct StoredReading(DateTimeOffset Time, string Node, string? Position)
{
    /// <summary>°C.</summary>
    public double? Temperature { get; init; }

    public bool? Occupied { get; init; }

    /// <summary>Percent.</summary>
    public double? Battery { get; init; }

    /// <summary>dBm.</summary>
    public double? Rssi { get; init; }

    public long? Boot { get; init; }

    /// <summary>Only a reading that has one can be recognised when it is sent again.</summary>
    public long? Seq { get; init; }

    public ReadingMarks Marks { get; init; }
}
