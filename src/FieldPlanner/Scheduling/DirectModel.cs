using System.Globalization;
using FieldKit.Planner.CommandLine;
using FieldKit.Shared.Schedules;
using Google.OrTools.Sat;

namespace FieldKit.Planner.Scheduling;

/// <summary>
/// Of <paramref name="Slots"/> slots at least <paramref name="Covered"/> have k in all zones but
/// <paramref name="MayLack"/>.
/// </summary>
/// <param name="Slots">The slots in the model.</param>
/// <param name="Covered">The fewest that count.</param>
/// <param name="MayLack">Zones that may be left out.</param>
/// <param name="IsLongest">The covered slots are the first ones and as many as possible, and the rota ends with them.</param>
internal readonly record struct DirectGoal(int Slots, int Covered, int MayLack, bool IsLongest)
{
    public static DirectGoal Longest(int least, int most) => new(most, least, 0, IsLongest: true);
}

/// <summary>A proven rota, if one was found, and the most covered slots that any can have.</summary>
/// <param name="Rota">It meets the goal.</param>
/// <param name="Bound">At most the slots in the model.</param>
/// <param name="IsCertain">False if the bound may rest on a cell that the proof could not decide.</param>
internal sealed record DirectAnswer(Rota? Rota, int Bound, bool IsCertain);

/// <summary>
/// Equations 1 to 11 of Duan, Al-Haj and Al-Shaer, with k in place of 1, for CP-SAT: a variable for each sensor in each slot.
/// Holes that the proof finds, and sets that are not connected, become further constraints.
/// </summary>
internal sealed class DirectModel
{
    /// <summary>CP-SAT needs about 150 bytes for each term.</summary>
    public const long MostTerms = 30_000_000;

    private readonly DutyPart part;
    private readonly DirectGoal goal;
    private readonly CpModel model = new();
    private readonly BoolVar[][] awake;
    private readonly BoolVar[] covered;
    private readonly BoolVar[] kept;
    private int rows;

    public DirectModel(DutyPart part, DirectGoal goal)
    {
        (this.part, this.goal) = (part, goal);
        awake = Array.ConvertAll(part.Members, _ => Variables(goal.Slots));
        (covered, kept) = (Variables(goal.Slots), Variables(part.Zones.Count));
        model.Add(LinearExpr.Sum(covered) >= goal.Covered);
        model.Add(LinearExpr.Sum(kept) >= kept.Length - goal.MayLack);
        for (var member = 0; member < awake.Length; member++)
        {
            Limit(part.Members[member], awake[member]);
        }

        if (goal.IsLongest)
        {
            for (var slot = 1; slot < goal.Slots; slot++)
            {
                model.AddImplication(covered[slot], covered[slot - 1]);
            }

            model.Maximize(LinearExpr.Sum(covered));
        }
    }

    public static long Terms(DutyPart part, int slots) =>
        slots * (part.Members.Length + part.MembersOf.Sum(members => (long)members.Length));

    public static bool IsSmall(DutyPart part, int slots, double effort) => Terms(part, slots) <= 20_000 * Math.Min(effort, 30);

    /// <summary><paramref name="effort"/> is in CP-SAT's deterministic seconds, and may be infinite.</summary>
    public DirectAnswer Solve(double effort, int seed, SearchLimit limit)
    {
        var bound = goal.Slots;
        while (effort > 0 && !limit.IsReached)
        {
            AddRows();
            var (status, response) = Run(effort, seed, limit);
            effort -= response.DeterministicTime + 0.005;
            if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            {
                return Answer(null, status == CpSolverStatus.Infeasible ? goal.Covered - 1 : bound);
            }

            bound = goal.IsLongest ? Math.Min(bound, (int)Math.Floor(response.BestObjectiveBound + 1e-6)) : bound;
            if (Checked(variable => response.Solution[variable.Index] == 1) is { } rota)
            {
                return Answer(rota, bound);
            }
        }

        return Answer(null, bound);
    }

    private DirectAnswer Answer(Rota? rota, int bound) => new(rota, bound, part.Rows.Take(rows).All(row => row.IsCertain));

    private BoolVar[] Variables(int count) => [.. Enumerable.Range(0, count).Select(_ => model.NewBoolVar(""))];

    private (CpSolverStatus Status, CpSolverResponse Response) Run(double effort, int seed, SearchLimit limit)
    {
        // Presolve is off because it has been seen to call a feasible model infeasible.
        var relaxation = IsSmall(part, goal.Slots, 10) ? 2 : 0;
        var parameters = string.Create(
            CultureInfo.InvariantCulture,
            $"num_workers:1 cp_model_presolve:false catch_sigint_signal:false linearization_level:{relaxation} "
                + $"random_seed:{seed & int.MaxValue} max_time_in_seconds:{limit.Remaining?.TotalSeconds ?? 1e9:F3} "
                + $"max_deterministic_time:{Math.Min(effort, 1e9):F4}");
        using var solver = new CpSolver { StringParameters = parameters };
        using var stopper = new Timer(_ => solver.StopSearch());
        using var interruption = limit.Interrupted.Register(() => stopper.Change(0, 50));
        return (solver.Solve(model), solver.Response!);
    }

    private void Limit(DutySensor sensor, BoolVar[] slots)
    {
        model.Add(LinearExpr.Sum(slots) <= sensor.MostAwake(slots.Length));
        if (sensor.AlwaysOn)
        {
            model.AddBoolAnd(slots.Take(sensor.Budget));
        }

        for (var first = 0; sensor.MaxRun < sensor.Budget && first + sensor.MaxRun < slots.Length; first++)
        {
            model.AddBoolOr(slots.Skip(first).Take(sensor.MaxRun + 1).Select(slot => slot.Not()));
        }
    }

    private void AddRows()
    {
        var keptOf = part.Zones.Zip(kept).ToDictionary(zone => zone.First.Zone, zone => zone.Second);
        for (; rows < part.Rows.Count; rows++)
        {
            var row = part.Rows[rows];
            for (var slot = 0; slot < goal.Slots; slot++)
            {
                var depth = LinearExpr.Sum(part.MembersOf[rows].Select(member => awake[member][slot]));
                model.Add(depth >= row.Need * (covered[slot] + keptOf[row.Zone] - 1));
            }
        }
    }

    /// <summary>The solution as a rota, or null if the model has had to learn something from it.</summary>
    private Rota? Checked(Func<BoolVar, bool> isTrue)
    {
        var (rota, holds) = (new Rota(), true);
        var zones = part.Zones.Where((_, zone) => isTrue(kept[zone])).ToList();
        var seen = new HashSet<int[]>(IndexSetComparer.Instance);
        foreach (var slot in Enumerable.Range(0, goal.IsLongest ? covered.Count(isTrue) : goal.Slots))
        {
            int[] set = [.. Enumerable.Range(0, awake.Length).Where(member => isTrue(awake[member][slot]))];
            holds &= !isTrue(covered[slot]) || part.Prove(set, zones);
            holds &= !seen.Add(set) || IsConnected(set);
            rota.Add(new Shift(set, 1));
        }

        return holds ? rota : null;
    }

    /// <summary>
    /// If the set is not, then in any slot: while the two sides are awake, so is a forwarder at the edge of the one cut
    /// off.
    /// </summary>
    private bool IsConnected(int[] set)
    {
        if (part.Radio?.Reach(set.Select(member => part.Members[member])) is not { IsConnected: false } reach)
        {
            return true;
        }

        var memberAt = part.Members.Index().ToDictionary(member => member.Item.Position, member => member.Index);
        foreach (var (ends, edge) in part.Radio.Partings(reach, memberAt.ContainsKey))
        {
            for (var slot = 0; slot < goal.Slots; slot++)
            {
                ILiteral[] beyondTheEnd = goal.IsLongest ? [covered[slot].Not()] : [];
                model.AddBoolOr(
                [
                    .. ends.Where(memberAt.ContainsKey).Select(station => awake[memberAt[station]][slot].Not()),
                    .. edge.Select(station => awake[memberAt[station]][slot]),
                    .. beyondTheEnd,
                ]);
            }
        }

        return false;
    }
}
