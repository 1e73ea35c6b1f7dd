using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Monitoring;

internal enum EventType
{
    Position,
    Coverage,
    Heat,
    Acknowledgement,
    Occupancy,
    Schedule,
    WorkOrder,
    Outlook,
    Fault,
    Fitting,
    Plan,
    WalkTest,
}

/// <summary>A change worth keeping. What does not concern its type is null, and is left out of its JSON.</summary>
/// <param name="Time">When it happened.</param>
/// <param name="Type">What it concerns.</param>
/// <param name="Message">The same in a sentence.</param>
internal sealed record MonitorEvent(DateTimeOffset Time, EventType Type, string Message)
{
    /// <summary>Given by the store.</summary>
    public long Id { get; init; }

    public string? Position { get; init; }

    public string? Node { get; init; }

    public string? Zone { get; init; }

    /// <summary>The new state of the position, zone, schedule, work order, fault, fitting or walk test.</summary>
    public string? State { get; init; }

    public int? Depth { get; init; }

    public HeatLevel? Heat { get; init; }

    public double? Temperature { get; init; }

    public bool? Occupied { get; init; }

    public string? WorkOrder { get; init; }

    public string? Fault { get; init; }

    /// <summary>True for heat that a walk test caused.</summary>
    public bool? Test { get; init; }
}
