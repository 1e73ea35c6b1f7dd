using FieldKit.Planner.CommandLine;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>The <c>result</c> of <c>fieldkit schedule</c>.</summary>
/// <param name="Status">Whether the rules are met, and if not, whether they can be.</param>
/// <param name="Slots">The length of the schedule written; 0 if there is none.</param>
/// <param name="UpperBound">No schedule lasts longer; null when nothing limits it.</param>
/// <param name="Proven">The rules are met, and every zone has k in every slot.</param>
/// <param name="CoveredSlots">The slots in which every zone has k.</param>
/// <param name="CoveredZones">The zones that have k in every slot.</param>
internal sealed record ScheduleResult(
    ScheduleStatus Status, int Slots, int? UpperBound, bool Proven, int CoveredSlots, int CoveredZones)
{
    /// <summary>The sensors whose duty in the first slot differs from the plan's own schedule; null if it had none.</summary>
    public int? Changed { get; init; }

    public string? Reason { get; init; }

    public Relaxations? Relaxations { get; init; }

    /// <summary>Searches, checks what was found, and explains a failure.</summary>
    public static (WakeSchedule? Schedule, ScheduleResult Result) Of(Site site, bool exact, int seed, SearchLimit limit)
    {
        var problem = new DutyProblem(new Scene(site));

        // The rest of the time is for the check, and for the relaxations should they be needed.
        var solver = new ScheduleSolver(problem, seed, limit.Share(site.Duty.Slots is null || exact ? 0.8 : 0.5));
        var outcome = solver.Solve(site.Duty, exact);
        int? bound = site.Duty.MinCoveredSlots is null && outcome.MostCovered < DutySensor.Unlimited ? outcome.MostCovered : null;
        var (schedule, verdict) = Checked(problem.Scene, outcome, bound);
        var status = outcome.IsFound && !verdict.IsValid ? ScheduleStatus.NotFound : outcome.Status;
        var proven = status == ScheduleStatus.Found && verdict.CoveredSlots == schedule!.Slots;
        var result = new ScheduleResult(status, schedule?.Slots ?? 0, bound, proven, verdict.CoveredSlots, verdict.CoveredZones)
        {
            Changed = site.Schedule is { } old && schedule is not null
                ? site.Positions.Count(
                    position => !position.Failed && old.IsAwake(position.Id, 0) != schedule.IsAwake(position.Id, 0))
                : null,
        };
        if (status == ScheduleStatus.Found)
        {
            return (schedule, result);
        }

        var reason = outcome.IsFound
            ? $"the schedule found failed its check: {verdict.Faults[0]}"
            : Reasons.For(problem, outcome);
        var rest = limit.Share(0.8);
        solver = limit.IsTimed ? new ScheduleSolver(problem, seed, rest.Share(0.5)) : solver;
        var relaxations = outcome.IsFound ? null : Relaxations.Find(problem, solver, outcome, seed, rest);
        return (schedule, result with { Reason = reason, Relaxations = relaxations });
    }

    /// <summary>
    /// A schedule that is too short must still keep all the other rules. One that fails the check is not given out.
    /// </summary>
    private static (WakeSchedule? Schedule, ScheduleVerdict Verdict) Checked(Scene scene, ScheduleOutcome outcome, int? bound)
    {
        if (outcome.Schedule is not { } schedule)
        {
            return (null, new ScheduleVerdict([], 0, 0));
        }

        var shorter = scene.Site with { Duty = scene.Site.Duty with { Slots = null, MinCoveredSlots = null } };
        var verdict = ScheduleCheck.Of(outcome.IsFound ? scene : new Scene(shorter), schedule);
        return verdict.IsValid
            ? (schedule with { UpperBound = bound }, verdict)
            : (null, verdict with { CoveredSlots = 0, CoveredZones = 0 });
    }
}
