namespace FieldKit.Gateway.Observations;

/// <summary>What a node measured. Null means that the message did not mention it.</summary>
internal sealed record Reading(string Node) : NodeObservation(Node)
{
    /// <summary>In °C, however implausible. NaN when the node says that it has none: <c>nan</c>, <c>None</c>, null.</summary>
    public double? Temperature { get; init; }

    /// <summary>The temperature is a bare number, in whatever unit was given when the node was fitted.</summary>
    public bool UnitUnknown { get; init; }

    public bool? Occupied { get; init; }

    /// <summary>Percent.</summary>
    public double? Battery { get; init; }

    /// <summary>dBm.</summary>
    public double? Rssi { get; init; }

    /// <summary>Zigbee's link quality, 0 to 255.</summary>
    public double? LinkQuality { get; init; }

    public long? Boot { get; init; }

    public long? Seq { get; init; }

    /// <summary>How long before its arrival it was measured.</summary>
    public double AgeSeconds { get; init; }

    /// <summary>It came at QoS 0, so an unchanged repeat need not be stored.</summary>
    public bool Unacknowledged { get; init; }
}
