using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Healing;

/// <summary>Work for the planner process.</summary>
internal sealed record PlannerRequest(long Id, Site Plan);

/// <summary>What came of a request, already checked by the proof.</summary>
internal sealed record PlannerAnswer(long Id) : MonitorCommand;
