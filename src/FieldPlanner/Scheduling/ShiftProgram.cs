using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Schedules;
using Google.OrTools.LinearSolver;

namespace FieldKit.Planner.Scheduling;

/// <summary>
/// Column generation. The master LP gives each proven awake set a length, as much in all as the batteries allow; its
/// duals price the sensors, and a set that costs less than 1 lengthens it. It knows nothing of the order of slots.
/// </summary>
internal sealed class ShiftProgram : IDisposable
{
    private const double Improving = 1 - 1e-4;

    /// <summary>Prices are made whole numbers of this size for the set cover solvers.</summary>
    private const double PriceUnit = 1e-6;

    private readonly DutyPart part;
    private readonly Solver master = Solver.CreateSolver("GLOP");
    private readonly Constraint[] batteries;
    private readonly Dictionary<int[], Variable> lengths = new(IndexSetComparer.Instance);
    private readonly SlotCover cover;
    private List<(int[] Awake, double Length)> solution = [];

    public ShiftProgram(DutyPart part, Rota start)
    {
        (this.part, cover) = (part, new SlotCover(part));
        Array.Fill(cover.Allowed, true);
        master.SetSolverSpecificParametersAsString("use_preprocessing:false");
        master.Objective().SetMaximization();
        batteries = Array.ConvertAll(part.Members, member => master.MakeConstraint(double.NegativeInfinity, member.Budget));
        foreach (var shift in start.Shifts)
        {
            Add(shift.Awake);
        }
    }

    /// <summary>No schedule of the part lasts longer.</summary>
    public int UpperBound { get; private set; } = DutySensor.Unlimited;

    public void Dispose() => master.Dispose();

    /// <summary>Adds sets until the LP passes the goal, none improves it, or the rounds are spent.</summary>
    public void Generate(int goal, int rounds, Random random, SearchLimit limit)
    {
        for (var round = 0; !limit.IsReached && master.Solve() == Solver.ResultStatus.OPTIMAL; round++)
        {
            solution = [.. lengths.Select(length => (length.Key, length.Value.SolutionValue()))];
            var prices = Array.ConvertAll(batteries, battery => Math.Max(0, battery.DualValue()));
            if (master.Objective().Value() >= goal + 1)
            {
                return;
            }

            var isLast = round == rounds;
            if ((isLast || !(AddGreedy(prices, random) || AddSearched(prices, random, limit)))
                && (!AddExact(prices, limit) || isLast))
            {
                return;
            }
        }
    }

    /// <summary>The lengths rounded down, and then up wherever the batteries still allow it.</summary>
    public Rota Rounded()
    {
        var left = Array.ConvertAll(part.Members, member => member.Budget);
        var rota = new Rota();
        var whole = solution.Select(set => new Shift(set.Awake, (int)(set.Length + 1e-6)));
        var parts = solution.Where(set => set.Length % 1 > 0.01)
            .OrderByDescending(set => set.Length % 1)
            .Select(set => new Shift(set.Awake, 1));
        var fitting = whole.Concat(parts).Where(shift => Array.TrueForAll(shift.Awake, member => left[member] >= shift.Slots));
        foreach (var shift in fitting)
        {
            Array.ForEach(shift.Awake, member => left[member] -= shift.Slots);
            rota.Add(shift);
        }

        return rota;
    }

    private bool Add(int[] awake)
    {
        if (lengths.ContainsKey(awake))
        {
            return false;
        }

        var length = lengths[awake] = master.MakeNumVar(0, double.PositiveInfinity, "");
        master.Objective().SetCoefficient(length, 1);
        Array.ForEach(awake, member => batteries[member].SetCoefficient(length, 1));
        return true;
    }

    private bool AddIfCheap(int[] start, double[] prices) =>
        cover.Complete(start) is { } awake && awake.Sum(member => prices[member]) < Improving && Add(awake);

    private bool AddGreedy(double[] prices, Random random)
    {
        const int Tries = 4;
        var added = false;
        for (var attempt = 0; attempt < Tries; attempt++)
        {
            for (var member = 0; member < prices.Length; member++)
            {
                cover.Prices[member] = (prices[member] + 1e-5) * (1 + 0.3 * random.NextDouble());
            }

            cover.Urgency = [.. part.MembersOf.Select(members => members.Min(member => (double?)cover.Prices[member]) ?? 1)];
            added |= AddIfCheap([], prices);
        }

        return added;
    }

    private bool AddSearched(double[] prices, Random random, SearchLimit limit)
    {
        var rows = part.Rows.Count;
        var problem = Pricing(prices, _ => true, floor: 1);
        var found = new RowWeighting(problem, random.Next()).Improve(Improving / PriceUnit, 300 * problem.Entries, limit);
        return found is not null && (AddIfCheap(found, prices) || part.Rows.Count > rows);
    }

    /// <summary>
    /// Every slot uses up at least the price of the cheapest set, and all batteries together are worth only so much.
    /// </summary>
    private bool AddExact(double[] prices, SearchLimit limit)
    {
        var rows = part.Rows.Count;
        var problem = Pricing(prices, row => row.IsCertain, floor: 0);
        var cheapest = ExactCover.Solve(problem, null, 0.2, limit);
        var worth = part.Members.Select((member, i) => member.Budget * problem.Cost(i)).Sum();
        if (cheapest.LowerBound > 0 && double.IsFinite(cheapest.LowerBound))
        {
            UpperBound = (int)Math.Min(UpperBound, Math.Floor(worth / cheapest.LowerBound + 1e-6));
        }

        return cheapest.IsCover && cheapest.Cost < Improving / PriceUnit
            && (AddIfCheap(cheapest.Columns, prices) || part.Rows.Count > rows);
    }

    private CoverProblem Pricing(double[] prices, Func<DutyRow, bool> counts, double floor)
    {
        var problem = new CoverProblem();
        Array.ForEach(prices, price => problem.AddColumn(Math.Max(floor, Math.Round(price / PriceUnit))));
        foreach (var (index, row) in part.Rows.Index().Where(row => counts(row.Item)))
        {
            problem.AddRow(row.Need, part.MembersOf[index]);
        }

        return problem;
    }
}
