using FieldKit.Planner.CommandLine;
using FieldKit.Shared.Input;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>Finds a schedule for the length and the relaxations asked for. The run limits are the problem's own.</summary>
internal sealed class ScheduleSolver(DutyProblem problem, int seed, SearchLimit limit)
{
    /// <summary>Searches of further parts that may be spent on choosing the zones to leave out.</summary>
    private const int MostExtraSearches = 16;

    public Lifetimes Lifetimes { get; } = new(problem, seed, limit);

    /// <summary>The fewest covered slots that meet the rules.</summary>
    public static int Required(DutyRules duty) =>
        duty.Slots is { } slots ? duty.MinCoveredSlots ?? slots : Math.Max(1, duty.MinCoveredSlots ?? 1);

    private int? ShortestRun => problem.Sensors.Where(sensor => sensor.MaxRun < sensor.Budget).Min(sensor => (int?)sensor.MaxRun);

    public ScheduleOutcome Solve(DutyRules duty, bool exact = false)
    {
        if (problem.Radio is { Stranded.Count: > 0 } || problem.MayLack(duty) < 0 || duty.MinCoveredSlots > duty.Slots)
        {
            return new ScheduleOutcome(ScheduleStatus.Impossible, null, 0);
        }

        if (duty is { Slots: null, MinCoveredSlots: not null })
        {
            return SolveWithoutLength(duty, Required(duty), exact);
        }

        if (exact)
        {
            return Direct(duty, new ScheduleOutcome(ScheduleStatus.NotFound, null, RowBound(duty)), double.PositiveInfinity);
        }

        var outcome = Search(duty);
        var isRelaxed = problem.MayLack(duty) > 0 || Required(duty) < duty.Slots;
        var isOpen = outcome.Status == ScheduleStatus.NotFound
            || (duty.Slots is null && outcome.Schedule?.Slots < Goal(duty, outcome.MostCovered));
        return isRelaxed && isOpen ? Direct(duty, outcome, effort: 2) : outcome;
    }

    /// <summary>The most slots in which the zone can have k. Undecided cells count if asked.</summary>
    private int MostCovered(ZoneRows zone, DutyRules duty, bool certain) => zone.Rows
        .Where(row => row.IsCertain || !certain)
        .Aggregate(DutySensor.Unlimited, (most, row) => row.MostCovered(problem.Sensors, duty, most));

    private static ScheduleStatus Failure(DutyRules duty, int bound) =>
        bound < Required(duty) ? ScheduleStatus.Impossible : ScheduleStatus.NotFound;

    /// <summary>As long as possible with full coverage; if that is too short, with as few rests as will do.</summary>
    private ScheduleOutcome SolveWithoutLength(DutyRules duty, int covered, bool exact)
    {
        var longest = Solve(duty with { MinCoveredSlots = null }, exact);
        if (longest.Schedule?.Slots >= covered)
        {
            return longest;
        }

        // More than one rest in a row never helps, so the last length decides.
        int[] lengths = ShortestRun is { } run ? [covered + (covered - 1) / run, 2 * covered - 1] : [covered];
        var outcome = longest;
        foreach (var slots in lengths.Distinct())
        {
            if ((outcome = Solve(duty with { Slots = slots }, exact)).IsFound)
            {
                break;
            }
        }

        return outcome;
    }

    private int Goal(DutyRules duty, int bound) =>
        duty.Slots ?? (bound == DutySensor.Unlimited ? problem.OpenEnd : Math.Min(bound, DutyProblem.MostSlots));

    public int RowBound(DutyRules duty) => problem.Zones.Select(zone => MostCovered(zone, duty, certain: true))
        .Order()
        .Skip(problem.MayLack(duty))
        .FirstOrDefault(DutySensor.Unlimited);

    private ScheduleOutcome Search(DutyRules duty)
    {
        var (parts, shortest) = Choose(duty, Rests.None);
        var bound = RowBound(duty);
        var mayRest = ShortestRun is not null && Required(duty) < duty.Slots;
        if (problem.MayLack(duty) == 0 && !mayRest)
        {
            bound = Math.Min(bound, parts.Min(search => search.UpperBound));
        }

        var slots = Math.Min(shortest.Best.Slots, Goal(duty, bound));
        var found = slots >= Required(duty) ? Outcome(ScheduleStatus.Found, parts, duty.Slots ?? slots) : null;
        Rests[] patterns = mayRest && bound >= Required(duty)
            ? [new(1, ShortestRun!.Value + 1), Rests.Spread(duty.Slots!.Value, Required(duty))]
            : [];
        foreach (var rests in patterns.Where(rests => found is null && rests.Covered(duty.Slots!.Value) >= Required(duty)))
        {
            var rested = Choose(duty, rests);
            found = rests.Covered(rested.Shortest.Best.Slots) >= Required(duty)
                ? Outcome(ScheduleStatus.Found, rested.Parts, duty.Slots!.Value)
                : null;
        }

        return found ?? Outcome(Failure(duty, bound), parts, slots)!;

        ScheduleOutcome? Outcome(ScheduleStatus status, List<PartSearch> chosen, int length)
        {
            var rotas = chosen.ConvertAll(search => (search.Part, Rota: search.Pad(Lifetimes.RotaOf(search, length), length)));
            if (rotas.Exists(part => part.Rota is null))
            {
                return null;
            }

            var schedule = length == 0 ? null : problem.Assemble(rotas.Select(part => (part.Part, part.Rota!)), length);
            var leftOut = problem.Zones.Length - chosen.Sum(search => search.Part.Zones.Count);
            return new ScheduleOutcome(status, schedule, bound) { Blocked = shortest.Blocked, LeftOut = leftOut };
        }
    }

    /// <summary>
    /// Leaves out the zones that last least, as far as is allowed and needed, and learns which those are by trying.
    /// </summary>
    private (List<PartSearch> Parts, PartSearch Shortest) Choose(DutyRules duty, Rests rests)
    {
        var mayLack = problem.MayLack(duty);
        var wanted = duty.Slots is null ? DutySensor.Unlimited : Required(duty);
        var lives = problem.Zones.ToDictionary(zone => zone, zone => mayLack == 0 ? 0 : MostCovered(zone, duty, certain: false));
        var tried = new HashSet<int[]>(IndexSetComparer.Instance);
        var (best, lastSearch) = (((List<PartSearch> Parts, PartSearch Shortest)?)null, int.MaxValue);
        while (best is null || (!limit.IsReached && Lifetimes.Count < lastSearch))
        {
            var poorest = problem.Zones.OrderBy(zone => (lives[zone], zone.Zone.Critical)).ToList();
            var enough = Math.Min(wanted, mayLack < poorest.Count ? lives[poorest[mayLack]] : DutySensor.Unlimited);
            var kept = problem.Zones.Except(poorest.Take(mayLack).Where(zone => lives[zone] < enough)).ToList();
            if (!tried.Add([.. kept.Select(zone => zone.Zone.Index)]))
            {
                break;
            }

            var parts = Lifetimes.Of(kept, rests);
            var shortest = Lifetimes.Lengthen(parts, Goal(duty, parts.Min(search => search.UpperBound)));
            best = best?.Shortest.Best.Slots >= shortest.Best.Slots ? best : (parts, shortest);
            lastSearch = Math.Min(lastSearch, Lifetimes.Count + MostExtraSearches);
            var covered = rests.Covered(shortest.Best.Slots);
            if (mayLack == 0 || covered >= wanted || shortest.Part.Zones.Count == 0)
            {
                break;
            }

            var weakest = shortest.Part.Zones.MinBy(zone => (zone.Zone != shortest.Blocked?.Zone, lives[zone]))!;
            lives[weakest] = Math.Min(lives[weakest], covered);
        }

        return best!.Value;
    }

    /// <summary>Tries to better an outcome with one model of the whole site. With a finite effort, only a small one.</summary>
    private ScheduleOutcome Direct(DutyRules duty, ScheduleOutcome known, double effort)
    {
        var whole = new DutyPart(problem, problem.Zones, zonesApart: problem.MayLack(duty) > 0);
        var slots = Goal(duty, known.MostCovered);
        if (double.IsFinite(effort) && !DirectModel.IsSmall(whole, slots, effort))
        {
            return known;
        }

        if (DirectModel.Terms(whole, slots) > DirectModel.MostTerms)
        {
            throw new InputException(
                "--method exact", $"the model would have over {DirectModel.MostTerms:N0} terms; use the default method");
        }

        var least = duty.Slots is null ? (known.Schedule?.Slots ?? 0) + 1 : Required(duty);
        var answer = new DirectModel(whole, new DirectGoal(slots, least, problem.MayLack(duty), duty.Slots is null))
            .Solve(effort, seed, limit);
        var bound = Math.Min(
            RowBound(duty),
            answer.IsCertain && answer.Bound < slots ? Math.Min(known.MostCovered, answer.Bound) : known.MostCovered);
        if (answer.Rota is { } rota)
        {
            var schedule = problem.Assemble([(whole, rota)], rota.Slots);
            return new ScheduleOutcome(ScheduleStatus.Found, schedule, bound) { LeftOut = problem.MayLack(duty) };
        }

        return known with { Status = known.IsFound ? known.Status : Failure(duty, bound), MostCovered = bound };
    }
}
