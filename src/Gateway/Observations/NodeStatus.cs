namespace FieldKit.Gateway.Observations;

/// <summary>The node has connected. One that takes duties is answered with one.</summary>
internal sealed record NodeOnline(string Node, bool TakesDuties = false) : NodeObservation(Node);

/// <summary>The node is going to sleep, for that long if it says so.</summary>
internal sealed record NodeAsleep(string Node, double? Seconds = null) : NodeObservation(Node);

/// <summary>Its will fired, or its bridge gave it up. After <see cref="NodeAsleep"/> this is part of going to sleep.</summary>
internal sealed record NodeOffline(string Node) : NodeObservation(Node);

/// <summary>Another connection with the same client id took this node's place at the broker.</summary>
internal sealed record NodeDisplaced(string Node, string ClientId) : NodeObservation(Node);

/// <summary>Firmware that answers commands has carried out its last duty.</summary>
internal sealed record DutyConfirmed(string Node) : NodeObservation(Node);

/// <summary>Facts that a node or its discovery message declares. It is no sign of life; null changes nothing.</summary>
internal sealed record NodeDescribed(string Node) : NodeObservation(Node)
{
    /// <summary>The longest time between its reports.</summary>
    public double? IntervalSeconds { get; init; }

    /// <summary>It sleeps between reports by itself, so going offline after a reading is no failure.</summary>
    public bool? SleepsByItself { get; init; }

    /// <summary>Its other ids, or hardware addresses. Nodes that share one, or name each other, are one device.</summary>
    public IReadOnlyList<string>? Aliases { get; init; }

    /// <summary>Why it cannot be read, such as a template that cannot be evaluated; empty withdraws it.</summary>
    public string? Problem { get; init; }
}
