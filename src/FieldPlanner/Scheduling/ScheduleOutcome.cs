using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

internal enum ScheduleStatus
{
    Found,

    /// <summary>It is proven that no schedule meets the rules.</summary>
    Impossible,

    NotFound,
}

/// <summary>The end of a search.</summary>
/// <param name="Status">Whether the rules are met.</param>
/// <param name="Schedule">If they are not, the longest found; null if not even one slot was.</param>
/// <param name="MostCovered">No schedule has more covered slots.</param>
internal sealed record ScheduleOutcome(ScheduleStatus Status, WakeSchedule? Schedule, int MostCovered)
{
    public bool IsFound => Status == ScheduleStatus.Found;

    /// <summary>The row at which the search got stuck.</summary>
    public DutyRow? Blocked { get; init; }

    /// <summary>How many zones were left out.</summary>
    public int LeftOut { get; init; }
}
