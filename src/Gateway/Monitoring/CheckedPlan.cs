using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring;

/// <summary>A plan with its layout worked out and its schedule checked.</summary>
internal sealed class CheckedPlan
{
    public CheckedPlan(Site plan)
    {
        Layout = new Layout(plan);
        if (plan.Schedule is { } schedule)
        {
            var verdict = ScheduleCheck.Of(Layout.Scene, schedule);
            (Schedule, ScheduleFault) = verdict.IsValid ? (schedule, null) : ((WakeSchedule?)null, verdict.Faults[0]);
        }
    }

    public Layout Layout { get; }

    /// <summary>Null when the plan has none that keeps its rules.</summary>
    public WakeSchedule? Schedule { get; }

    public string? ScheduleFault { get; }
}
