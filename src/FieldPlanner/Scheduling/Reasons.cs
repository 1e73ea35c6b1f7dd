using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>Says why there is no schedule.</summary>
internal static class Reasons
{
    public static string For(DutyProblem problem, ScheduleOutcome outcome)
    {
        var duty = problem.Scene.Site.Duty;
        if (problem.Radio?.Stranded is [var stranded, ..])
        {
            return $"{stranded} is always on and has no radio path even with everything awake; add a relay, or mark it as failed";
        }

        if (problem.MayLack(duty) < 0)
        {
            return $"min_covered_zones is {duty.MinCoveredZones} and the site has {problem.Scene.Zones.Length} zones";
        }

        if (duty.MinCoveredSlots > duty.Slots)
        {
            return $"min_covered_slots is {duty.MinCoveredSlots} and the schedule has {duty.Slots} slots";
        }

        var covered = ScheduleSolver.Required(duty);
        var slots = duty.Slots ?? 2 * covered - 1;
        var lacking = problem.Zones.SelectMany(zone => zone.Rows)
            .Where(row => !row.Supports(problem.Sensors, slots, covered))
            .ToList();
        var zones = lacking.Select(row => row.Zone).Distinct().Count();
        if (zones > problem.MayLack(duty))
        {
            var worst = lacking.MinBy(row => (!row.IsCertain, row.MostCovered(problem.Sensors, duty, covered)))!;
            return Shortage(problem, worst, slots, covered) + (zones > 1 ? $" ({zones} zones fall short)" : "");
        }

        var near = outcome.Blocked is { } row ? $" around {Where(row.Zone, row.At)}" : "";
        var connected = problem.Radio is { NeedsSleepers: true } ? " and stay connected" : "";
        return outcome.Status == ScheduleStatus.Impossible
            ? $"each point has battery enough, but the sensors{near} cannot take turns{connected} "
                + $"for more than {outcome.MostCovered:N0} slots"
            : $"the search ran out of ways to share the sensors{near}; more --time may find one";
    }

    /// <summary>Such as "the north-east corner of lab". North is +y.</summary>
    public static string Where(Zone zone, Point3 at)
    {
        if (zone.Target is { IsPoint: true })
        {
            return zone.Id;
        }

        string[] sides = [.. new[] { Side(1, "south", "north"), Side(0, "west", "east") }.OfType<string>()];
        var part = sides.Length == 0 ? "middle" : $"{string.Join('-', sides)} {(sides.Length == 1 ? "side" : "corner")}";
        return $"the {part} of {zone.Id} at {at}";

        string? Side(int axis, string low, string high) => ((at[axis] - zone.Bounds.Low[axis]) / zone.Bounds.Size[axis]) switch
        {
            < 1.0 / 3 => low,
            > 2.0 / 3 => high,
            _ => null,
        };
    }

    private static string Shortage(DutyProblem problem, DutyRow row, int slots, int covered)
    {
        var (site, where) = (problem.Scene.Site, Where(row.Zone, row.At));
        var (has, needs) = row.Balance(problem.Sensors, slots, covered);
        var hours = site.Duty.SlotHours;
        var byRuns = row.Sensors.Any(
            sensor => problem.Sensors[sensor].MostAwake(slots) < Math.Min(covered, problem.Sensors[sensor].Budget));
        var within = byRuns ? " within the run limits" : "";
        if (row.Kind == DutyRowKind.Route)
        {
            return $"every radio route from {where} passes one of {Names(problem, row)}, which can give {has * hours:#,0.##} "
                + $"awake-hours{within} of the {needs * hours:#,0.##} needed";
        }

        var proven = row.IsCertain ? "" : " proven";
        return row.Sensors.Length < row.Need
            ? $"{where} has {row.Zone.K - row.Need + row.Sensors.Length}{proven} {Usable(site)} over it and needs {row.Zone.K}"
            : has < needs
                ? $"{where} has {has * hours:#,0.##}{proven} awake-hours over it{within} and needs {needs * hours:#,0.##}"
                : $"{where} depends on sensors that cannot sleep, and their batteries run out first: {Names(problem, row)}";
    }

    private static string Usable(Site site) => site.Radio is null ? "working sensors" : "working sensors with a radio path";

    private static string Names(DutyProblem problem, DutyRow row) =>
        string.Join(", ", row.Sensors.Take(4).Select(problem.IdOf))
            + (row.Sensors.Length > 4 ? $" and {row.Sensors.Length - 4} more" : "");
}
