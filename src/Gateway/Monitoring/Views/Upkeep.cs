using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring.Views;

internal enum WorkOrderState
{
    Open,
    Done,
}

/// <summary>What to do where the living sensors no longer give k + spare.</summary>
internal sealed record WorkOrder(string Id, WorkOrderState State, DateTimeOffset Opened)
{
    public DateTimeOffset? Closed { get; init; }

    public IReadOnlyList<string> Zones { get; init; } = [];

    /// <summary>The positions whose nodes to replace.</summary>
    public IReadOnlyList<string> Replace { get; init; } = [];

    /// <summary>The cheapest positions to add if those are given up instead; empty until the planner has answered.</summary>
    public IReadOnlyList<AddedPosition> Add { get; init; } = [];

    /// <summary>For each id in <see cref="Replace"/> and <see cref="Add"/>, the short zones that it watches.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Restores { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>Of <see cref="Add"/>.</summary>
    public double Cost { get; init; }

    /// <summary>Positions that were accepted into the plan and wait for their nodes.</summary>
    public IReadOnlyList<string> Fit { get; init; } = [];
}

internal sealed record AddedPosition(string Id, Point3 At, string? Room, string? Sensor, Role Role);

/// <summary>What the batteries will do at the present drain, the soonest first.</summary>
internal sealed record Outlook(IReadOnlyList<BatteryOutlook> Positions, IReadOnlyList<ZoneOutlook> Zones);

internal sealed record BatteryOutlook(string Id, double Battery, DateTimeOffset? EmptyAt);

/// <summary>When a zone will fall below k; null if batteries never cause that.</summary>
internal sealed record ZoneOutlook(string Id, DateTimeOffset? BelowKAt);

/// <summary>Something wrong with the gateway or a node, other than coverage.</summary>
internal sealed record Fault(string Id, string Message, DateTimeOffset Since);

/// <summary>An alarm, which holds until it has cooled and been acknowledged.</summary>
internal sealed record Alarm(string Position, IReadOnlyList<string> Zones, DateTimeOffset Since, string Cause)
{
    public double? Peak { get; init; }

    public bool Cooled { get; init; }

    public bool Acknowledged { get; init; }

    public bool Test { get; init; }
}

/// <summary>The last walk test.</summary>
internal sealed record WalkTestView(
    bool Active, DateTimeOffset StartedAt, DateTimeOffset EndsAt, IReadOnlyList<TestedPosition> Positions);

internal sealed record TestedPosition(string Id, DateTimeOffset? RespondedAt);
