using FieldKit.Planner.CommandLine;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>
/// The smallest changes found, any one of which gives a schedule. Each has been tried; null where none was found.
/// </summary>
/// <param name="Slots">A shorter length.</param>
/// <param name="MinCoveredSlots">Partial coverage in time.</param>
/// <param name="MinCoveredZones">Partial coverage in space.</param>
/// <param name="Add">Sensors to add.</param>
internal sealed record Relaxations(int? Slots, int? MinCoveredSlots, int? MinCoveredZones, IReadOnlyList<AddedSensor>? Add)
{
    private const int MostTries = 6;

    public static Relaxations Find(
        DutyProblem problem, ScheduleSolver solver, ScheduleOutcome outcome, int seed, SearchLimit limit)
    {
        var duty = problem.Scene.Site.Duty;
        var lasts = (outcome.Schedule ?? solver.Solve(duty).Schedule)?.Slots ?? 0;
        lasts = Math.Min(lasts, ScheduleSolver.Required(duty) - 1);
        return new Relaxations(
            duty.MinCoveredSlots is null && lasts > 0 ? lasts : null,
            InTime(solver, duty, lasts, limit),
            InSpace(problem, solver, duty),
            problem.Radio is { Stranded.Count: > 0 } ? null : SensorAdditions.Find(problem, solver, seed, limit));
    }

    /// <summary>Rests let sensors under a run limit cover more slots than they can in a row.</summary>
    private static int? InTime(ScheduleSolver solver, DutyRules duty, int works, SearchLimit limit)
    {
        if (works == 0 || !solver.Solve(duty with { MinCoveredSlots = works }).IsFound)
        {
            return null;
        }

        var fails = ScheduleSolver.Required(duty);
        var hasRuns = duty.MaxAwakeRun is not null || duty.MaxCriticalRun is not null;
        fails = hasRuns ? Math.Min(fails, solver.RowBound(duty with { MinCoveredSlots = works }) + 1) : works;
        for (var tries = 0; fails - works > 1 && tries < MostTries && !limit.IsReached; tries++)
        {
            var covered = tries == 0 ? fails - 1 : (works + fails) / 2;
            (works, fails) = solver.Solve(duty with { MinCoveredSlots = covered }).IsFound ? (covered, fails) : (works, covered);
        }

        return works;
    }

    /// <summary>With leave to drop all zones but one, the solver drops only those that it must.</summary>
    private static int? InSpace(DutyProblem problem, ScheduleSolver solver, DutyRules duty)
    {
        var unwatched = problem.Scene.Zones.Length - problem.Zones.Length;
        duty = duty with { Slots = duty.Slots ?? ScheduleSolver.Required(duty) };
        return problem.Zones.Length > 1
            && solver.Solve(duty with { MinCoveredZones = unwatched + 1 }) is { IsFound: true } outcome
            ? problem.Scene.Zones.Length - outcome.LeftOut
            : null;
    }
}
