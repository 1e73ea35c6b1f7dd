using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring.Views;

internal enum PositionState
{
    Unseen,

    /// <summary>The only state that counts toward coverage.</summary>
    Awake,
    Asleep,
    Stale,
    Faulty,
    Lost,
}

/// <summary>A position as the API gives it.</summary>
internal sealed record PositionView(string Id, Point3 At, string? Room, Role Role, string? Node, PositionState State)
{
    /// <summary>The id of its sensor type; null for a relay.</summary>
    public string? Sensor { get; init; }

    /// <summary>Why it is faulty or lost.</summary>
    public string? Fault { get; init; }

    /// <summary>The last one that could be trusted.</summary>
    public double? Temperature { get; init; }

    /// <summary>Percent, as reported or else counted down by awake time; null on mains power unless reported.</summary>
    public double? Battery { get; init; }

    public double? Rssi { get; init; }

    public DateTimeOffset? LastSeen { get; init; }

    /// <summary>Null unless its report of presence is fresh.</summary>
    public bool? Occupied { get; init; }

    /// <summary>Since when it has said the same about presence.</summary>
    public DateTimeOffset? OccupiedSince { get; init; }

    public HeatLevel Heat { get; init; } = HeatLevel.Unknown;

    /// <summary>The longest that it could go on counting after it died.</summary>
    public double? DetectWithinS { get; init; }

    /// <summary>A node has reported from here, now or earlier.</summary>
    public bool Commissioned { get; init; }

    /// <summary>When its present node last responded to a walk test.</summary>
    public DateTimeOffset? TestedAt { get; init; }

    /// <summary>The plan marks it as failed: it was given up.</summary>
    public bool Failed { get; init; }

    public bool CanSleep { get; init; }

    /// <summary>It has not yet confirmed, or acted on, its last duty.</summary>
    public bool DutyPending { get; init; }

    /// <summary>Sentences for the technician.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
