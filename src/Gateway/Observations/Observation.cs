namespace FieldKit.Gateway.Observations;

/// <summary>One thing that a dialect, the transport or a local sensor tells the monitor.</summary>
internal abstract record Observation
{
    /// <summary>The monotonic timestamp of its arrival (<see cref="TimeProvider.GetTimestamp"/>); null for now.</summary>
    public long? ReceivedAt { get; init; }

    /// <summary>Sent again, or replayed by a broker or from a bridge's cache: it is stored, but is no sign of life.</summary>
    public bool History { get; init; }
}

/// <summary>An observation of one node, named as it is fitted: <c>hall-01</c>, <c>z2m:hall east</c>.</summary>
internal abstract record NodeObservation(string Node) : Observation;

/// <summary>A path that many nodes share came up or went down. While it is down, none of them counts.</summary>
/// <param name="Link">Names it in the fault: "the broker", "Zigbee2MQTT".</param>
/// <param name="Up">Whether it works.</param>
internal sealed record LinkChanged(string Link, bool Up) : Observation
{
    /// <summary>What the ids of its nodes start with; empty for all but <see cref="LocalPrefix"/>.</summary>
    public string NodePrefix { get; init; } = "";

    /// <summary>Its nodes, when a prefix cannot tell them.</summary>
    public IReadOnlyList<string>? Nodes { get; init; }

    /// <summary>What the ids of the sensors wired to the gateway start with.</summary>
    public const string LocalPrefix = "local:";
}
