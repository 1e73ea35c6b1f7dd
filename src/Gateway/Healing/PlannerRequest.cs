using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Healing;

/// <summary>Work for the planner process: a schedule, or with <see cref="ZonesToRepair"/> positions to add.</summary>
/// <param name="Id">Names it in the answer.</param>
/// <param name="Plan">The site as it is now, with every position that cannot be used marked as failed.</param>
internal sealed record PlannerRequest(long Id, Site Plan)
{
    public IReadOnlyList<string> ZonesToRepair { get; init; } = [];
}

/// <summary>What came of a request, already checked by the proof.</summary>
internal sealed record PlannerAnswer(long Id) : MonitorCommand
{
    /// <summary>The planner was missing, crashed, hung, or gave an answer that failed the check.</summary>
    public string? Fault { get; init; }

    /// <summary>Null, with no fault, when the batteries and rules allow none.</summary>
    public WakeSchedule? Schedule { get; init; }

    public IReadOnlyList<Repair> Repairs { get; init; } = [];
}

/// <summary>A position to add, with the zones that it watches; a relay has none.</summary>
internal sealed record Repair(AddedPosition Position, double Cost, IReadOnlyList<string> Zones);
