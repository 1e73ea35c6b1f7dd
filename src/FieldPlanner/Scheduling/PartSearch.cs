using FieldKit.Planner.CommandLine;
using FieldKit.Shared.Schedules;

namespace FieldKit.Planner.Scheduling;

/// <summary>Lengthens one part's rota step by step, the cheap methods first, and tightens its bound.</summary>
internal sealed class PartSearch(DutyPart part, Rests rests, int seed, SearchLimit limit)
{
    /// <summary>The local search holds this many rows or sensors times slots at most: about 100 MB.</summary>
    private const int MostCells = 3_000_000;

    private readonly Random random = new(seed);
    private IEnumerator<Action>? steps;
    private (int Rows, int Bound, int Reach) known = (0, DutySensor.Unlimited, DutySensor.Unlimited);
    private int goal;

    public DutyPart Part => part;

    public bool IsOrderFree => part.IsOrderFree && rests.Count == 0;

    public Rota Best { get; private set; } = new();

    /// <summary>The row at which the best rota ended.</summary>
    public DutyRow? Blocked { get; private set; }

    /// <summary>No rota lasts longer.</summary>
    public int UpperBound => Bounds().Bound;

    /// <summary>No rota that the proof accepts lasts longer: undecided cells count here too.</summary>
    public int Reach => Bounds().Reach;

    private int Aim => Math.Min(goal, Reach);

    /// <summary>Takes the next step toward the goal; false when there is none left.</summary>
    public bool Step(int toward)
    {
        goal = toward;
        steps ??= Steps().GetEnumerator();
        if (!steps.MoveNext())
        {
            return false;
        }

        steps.Current();
        return true;
    }

    /// <summary>The rota that keeps to the guide as far as it can. It becomes the best if it is longer.</summary>
    public Rota Follow(Rota guide, int toward) => Fill(new SlotFiller(part, rests, random), guide, toward, limit);

    /// <summary>
    /// The rota with rests up to so many slots, in which sleepers wake only to keep the others connected; or null.
    /// </summary>
    public Rota? Pad(Rota rota, int slots)
    {
        if (part.Radio is null || rota.Slots >= slots)
        {
            return rota;
        }

        var filler = new SlotFiller(part, rests, random) { RestsFrom = rota.Slots };
        var padded = filler.Fill(new Rota([.. rota.Shifts, new Shift([], slots)]), slots, SearchLimit.FixedWork);
        return padded.Slots == slots ? padded : null;
    }

    /// <summary>A rota of so many slots that differs little from the start, or null.</summary>
    public Rota? Stretch(Rota start, int slots, double effort)
    {
        var budgets = Array.ConvertAll(part.Members, member => member.Budget);
        return Weigh(start, slots, isRing: false, budgets, effort) is { } sets
            ? new Rota(sets.Select(awake => new Shift(awake, 1)))
            : null;
    }

    private IEnumerable<Action> Steps()
    {
        // In rooms under run limits a short cycle needs far fewer proofs than a rota made slot by slot.
        if (part.Runs.Length > 0 && !part.IsPointsOnly && part.Radio is null)
        {
            yield return () => Cycle(part.Runs[0] + 1, 1);
        }

        yield return () => Greedy(1.0 / 8, 8, Best.Slots == 0 ? SearchLimit.FixedWork : limit);
        var rounds = limit.IsTimed ? 8 : 1;
        for (var (round, effort) = (0, 1.0); round < rounds; round++, effort *= 3)
        {
            foreach (var period in Periods())
            {
                yield return () => Cycle(period, effort);
            }

            for (var attempt = 0; attempt < (part.Radio is not null ? 6 : part.IsPointsOnly ? 2 : 1); attempt++)
            {
                yield return () => Greedy((part.IsPointsOnly ? 0.005 : 0.05) / effort, 4 + 16 * random.NextDouble(), limit);
            }

            // The LP closes a small part at once; a large one first needs good sets to start from.
            var isLarge = part.Members.Length > 24;
            if (isLarge)
            {
                yield return () => Line(effort);
            }

            if (rests.Count == 0)
            {
                yield return () => Program(effort);
            }

            if (IsOrderFree || !isLarge)
            {
                yield return () => Line(effort);
            }

            yield return () => Direct(effort);
        }
    }

    public IEnumerable<int> Periods()
    {
        int[] multiples = [1, 2, 3, 6];
        IEnumerable<int> periods = part.Runs.Length == 0 ? [2, 3, 4, 5, 7, 12, 24]
            : part.Runs.SelectMany(run => multiples.Select(times => times * (run + 1))).Append(2).Append(3);
        return periods.Distinct().Order().Where(period => period % rests.Period == 0);
    }

    private (int Rows, int Bound, int Reach) Bounds()
    {
        for (; known.Rows < part.Rows.Count; known.Rows++)
        {
            var row = part.Rows[known.Rows];
            known.Bound = row.IsCertain ? row.Life(part.Problem.Sensors, rests, known.Bound) : known.Bound;
            known.Reach = row.IsCertain ? Math.Min(known.Reach, known.Bound) : row.Life(part.Problem.Sensors, rests, known.Reach);
        }

        return known;
    }

    private void Tighten(int bound) => known = (known.Rows, Math.Min(known.Bound, bound), Math.Min(known.Reach, bound));

    private Rota Fill(SlotFiller filler, Rota guide, int toward, SearchLimit within)
    {
        var rota = filler.Fill(guide, toward, within);
        if (rota.Slots > Best.Slots || (rota.Slots == Best.Slots && Blocked is null))
        {
            (Best, Blocked) = (rota, filler.Blocked);
        }

        return rota;
    }

    private void Greedy(double stride, double focus, SearchLimit within) =>
        Fill(new SlotFiller(part, rests, random) { Stride = stride, Focus = focus }, new Rota(), Aim, within);

    private int Finish(Rota guide)
    {
        var filler = new SlotFiller(part, rests, random) { Stride = 0.1, MostSets = part.IsPointsOnly ? 400 : 24 };
        return Fill(filler, guide, Aim, limit).Slots;
    }

    /// <summary>Finds a short ring of sets within a share of each battery, and repeats it.</summary>
    private void Cycle(int period, double effort)
    {
        var (last, failed) = (new Rota(), Array.Empty<int>());
        Climb(slots =>
        {
            var budgets = SlotWeighting.RingBudgets(part, period, slots);
            if (budgets.SequenceEqual(failed) || Weigh(last, period, isRing: true, budgets, effort) is not { } ring)
            {
                failed = budgets;
                return null;
            }

            // The ring may have used less than it was given.
            last = new Rota(ring.Select(awake => new Shift(awake, 1)));
            var used = ring.SelectMany(awake => awake).CountBy(member => member).Where(use => !part.Members[use.Key].AlwaysOn);
            var lasts = used.Select(use => part.Members[use.Key].Budget / use.Value).Append((Aim + period - 1) / period).Min();
            return part.Runs.Length == 0 && rests.Count == 0
                ? new Rota(ring.Select(awake => new Shift(awake, lasts)))
                : new Rota(Enumerable.Repeat(last.Shifts, lasts).SelectMany(shifts => shifts));
        });
    }

    private void Line(double effort) => Climb(slots => Stretch(Best, slots, effort));

    /// <summary>Asks for ever longer rotas: the aim at first, and after each failure a shorter stride beyond the best.</summary>
    private void Climb(Func<int, Rota?> propose)
    {
        const int MostRetries = 12;
        for (var (stride, retries) = (Aim - Best.Slots, 0); stride > 0 && Best.Slots < Aim && !limit.IsReached;)
        {
            var (slots, rows) = (Math.Min(Aim, Best.Slots + stride), part.Rows.Count);
            var reached = propose(slots) is { } guide && Finish(guide) >= slots;

            // A guide that the proof found holes in is worth another try with their rows.
            if (!reached && (part.Rows.Count == rows || ++retries > MostRetries))
            {
                stride = stride == 1 ? 0 : Math.Max(1, Math.Min(stride, slots - Best.Slots) / 3);
            }
        }
    }

    private int[][]? Weigh(Rota start, int slots, bool isRing, int[] budgets, double effort)
    {
        var cells = (long)slots * Math.Max(part.Rows.Count, budgets.Length);
        var covered = rests.Covered(slots);
        long Supply(int row) => part.MembersOf[row].Sum(member => (long)Math.Min(covered, budgets[member]));
        if (cells > MostCells || part.Rows.Index().Any(row => Supply(row.Index) < (long)row.Item.Need * covered))
        {
            return null;
        }

        var work = effort * Math.Min(40e6, 2000.0 * slots * part.MembersOf.Sum(members => members.Length));
        return new SlotWeighting(part, slots, isRing, budgets, rests)
            .Search(start.BySlot(), (long)(isRing ? work / 8 : work), random, limit);
    }

    private void Program(double effort)
    {
        using var program = new ShiftProgram(part, Best);
        program.Generate(Aim, (int)(30 * effort), random, limit);
        Tighten(program.UpperBound);

        // Where the order of slots matters, the LP is only a relaxation.
        if (IsOrderFree)
        {
            Finish(program.Rounded());
        }
    }

    private void Direct(double effort)
    {
        if (rests.Count == 0 && DirectModel.IsSmall(part, Aim, effort))
        {
            var answer = new DirectModel(part, DirectGoal.Longest(Best.Slots + 1, Aim)).Solve(effort, random.Next(), limit);
            var aim = Aim;
            Finish(answer.Rota ?? Best);
            if (answer.Bound < aim)
            {
                known.Reach = Math.Min(known.Reach, answer.Bound);
                Tighten(answer.IsCertain ? answer.Bound : DutySensor.Unlimited);
            }
        }
    }
}
