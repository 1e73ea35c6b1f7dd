using FieldKit.Gateway.Dialects;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring.Commands;

/// <summary>Something that a person, or another part of the gateway, asks of the monitor.</summary>
internal abstract record MonitorCommand;

/// <summary>Fits a node, in place of any that is there. The unit is that of its bare numbers.</summary>
internal sealed record FitNode(string Position, string Node, TemperatureUnit? Unit = null) : MonitorCommand;

internal sealed record UnfitNode(string Position) : MonitorCommand;

/// <summary>Fits a device to a room, where it gives occupancy and never coverage.</summary>
internal sealed record FitPresence(string Room, string Node) : MonitorCommand;

internal sealed record UnfitPresence(string Room, string Node) : MonitorCommand;

/// <summary>Corrects a position to where it really went. Without a room, it is inferred.</summary>
internal sealed record MovePosition(string Position, Point3 At, string? Room = null) : MonitorCommand;

/// <summary>Swaps in a plan that has been read and validated. Fittings stay with the positions that remain.</summary>
internal sealed record ApplyPlan(Site Plan) : MonitorCommand
{
    /// <summary>Worked out where the command is made, so that monitoring does not wait for it.</summary>
    public CheckedPlan Checked { get; } = new(Plan);
}

/// <summary>Acknowledges the alarms of a zone, or with null all of them.</summary>
internal sealed record AcknowledgeAlarm(string? Zone = null) : MonitorCommand;

/// <summary>Takes a work order's added positions into the plan, and gives up those that it would replace.</summary>
internal sealed record AcceptWorkOrder(string WorkOrder) : MonitorCommand;

/// <summary>Marks a position as failed for good, so that work orders add positions instead of replacing its node.</summary>
internal sealed record GiveUpPosition(string Position) : MonitorCommand;

/// <summary>Starts a walk test of some positions, or with null of the whole site.</summary>
internal sealed record StartWalkTest(double Seconds = 1800, IReadOnlyList<string>? Positions = null) : MonitorCommand;

internal sealed record StopWalkTest : MonitorCommand;

/// <summary>Shows a fault of storage, hardware or transport under a steady id; a null message clears it.</summary>
internal sealed record SetFault(string Id, string? Message) : MonitorCommand;
