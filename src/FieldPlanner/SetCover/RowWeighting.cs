using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>
/// Local search that stays below a cost and works toward a full cover: drop the column that loses least, add the
/// best column of a random short row, raise the weight of every row still short. After Gao, Yao, Weise and Li,
/// "An efficient local search heuristic with row weighting for the unicost set covering problem".
/// The problem may grow between calls; the choice and the weights carry over.
/// </summary>
internal sealed class RowWeighting
{
    /// <summary>About what one core does in a second.</summary>
    public const long WorkPerSecond = 1_000_000_000;

    private const long WorkBetweenClockReads = 200_000;
    private const int WorkPerStep = 100;
    private const int StepsPerRandomChoice = 200;

    private readonly CoverProblem problem;
    private readonly WeightingStyle style;
    private readonly CoverState state;
    private readonly ColumnGains gains;
    private readonly Random random;
    private (int Rows, int Columns, long Conflicts) known = (-1, -1, -1);
    private long[] changedAt = [];
    private long changes;
    private long raises;
    private int lastAdded = -1;

    public RowWeighting(CoverProblem problem, int seed, WeightingStyle? style = null)
    {
        this.problem = problem;
        this.style = style ?? WeightingStyle.Eager;
        state = new CoverState(problem, this.style.BaseWeight);
        gains = new ColumnGains(problem, state);
        random = new Random(seed);
    }

    /// <summary>All the work so far, in matrix entries visited. It is the same on every machine.</summary>
    public long Work => state.Work;

    /// <summary>Where the search stands: free of conflict, but not always a cover.</summary>
    public ReadOnlySpan<int> Chosen => state.Chosen.Span;

    /// <summary>The rows that <see cref="Chosen"/> leaves short.</summary>
    public ReadOnlySpan<int> ShortRows => state.ShortRows;

    /// <summary>Chooses these columns, but for any in conflict with an earlier one. They need not be a cover.</summary>
    public void StartFrom(ReadOnlySpan<int> columns)
    {
        var wanted = columns.ToArray();
        known = (problem.Rows, problem.Columns, problem.Conflicts);
        if (changedAt.Length < problem.Columns)
        {
            Array.Resize(ref changedAt, Math.Max(problem.Columns, changedAt.Length * 2));
        }

        state.Reset();
        Array.ForEach(wanted, state.TryAdd);
    }

    /// <summary>
    /// The first cover found below <paramref name="cost"/>, sorted and with no idle column; null once
    /// <paramref name="work"/> more is done or the limit is reached. With nothing chosen, or an infinite cost,
    /// it starts by completing the choice greedily, whatever the work and the limit.
    /// </summary>
    public int[]? FindCheaperThan(double cost, long work, SearchLimit limit)
    {
        if (known != (problem.Rows, problem.Columns, problem.Conflicts))
        {
            StartFrom(Chosen);
        }

        if (Chosen.IsEmpty || double.IsPositiveInfinity(cost))
        {
            GreedyCover.Complete(problem, state);
        }

        var ceiling = cost * (1 - CoverCosts.Tolerance);
        if (ceiling <= 0)
        {
            return null;
        }

        DropDownTo(ceiling, -1);
        var (started, nextClockRead) = (Work, Work);
        while (!ShortRows.IsEmpty)
        {
            if (Work - started >= work || (Work >= nextClockRead && limit.IsReached))
            {
                return null;
            }

            nextClockRead = Work >= nextClockRead ? Work + WorkBetweenClockReads : nextClockRead;
            Step(ceiling);
        }

        DropIdle();
        var cover = Chosen.ToArray();
        Array.Sort(cover);
        return cover;
    }

    /// <summary>
    /// The cheapest cover found below <paramref name="cost"/> in this much work, or null. It stops at the bound.
    /// </summary>
    public int[]? Improve(double cost, long work, SearchLimit limit, double lowerBound = 0)
    {
        var started = Work;
        int[]? best = null;
        while (CoverCosts.IsBelow(lowerBound, cost) && FindCheaperThan(cost, work - (Work - started), limit) is { } cover)
        {
            (best, cost) = (cover, problem.CostOf(cover));
        }

        return best;
    }

    private void Step(double ceiling)
    {
        state.Work += WorkPerStep;
        var before = changes - random.Next(style.LongestBan + 1);
        if (double.IsFinite(ceiling) && ceiling - state.Cost <= Room() && LeastMissed(lastAdded) is >= 0 and var dropped)
        {
            Remove(dropped);
        }

        var row = ShortRows[random.Next(ShortRows.Length)];
        var column = random.Next(StepsPerRandomChoice) == 0 ? AnyFor(row, ceiling) : BestFor(row, ceiling, before);
        if (column >= 0)
        {
            foreach (var rival in problem.ConflictsOf(column))
            {
                if (state.Chosen.Contains(rival))
                {
                    Remove(rival);
                }
            }

            state.Add(column);
            changedAt[column] = ++changes;
            DropDownTo(ceiling, column);
            lastAdded = column;
        }

        state.RaiseShortRows();
        raises += ShortRows.Length;
        if (raises > style.RaisesBeforeFading * problem.Rows)
        {
            raises = 0;
            state.Fade();
        }
    }

    /// <summary>The cost of a typical chosen column: with less than this to spend, a step first makes room.</summary>
    private double Room() => Chosen.IsEmpty ? 0 : state.Cost / Chosen.Length;

    /// <summary>The row's column with the most gain for its cost, less the loss of the columns it would displace.</summary>
    private int BestFor(int row, double ceiling, long changedBy)
    {
        var gain = gains.Around(row);
        var costs = problem.Costs;
        var candidates = problem.ColumnsOf(row);
        var (best, bestValue) = (-1, double.NegativeInfinity);
        foreach (var column in candidates)
        {
            var cost = costs[column];
            if (gain[column] < bestValue * cost || cost >= ceiling || changedAt[column] > changedBy
                || state.Chosen.Contains(column))
            {
                continue;
            }

            var value = (gain[column] - DisplacedLoss(column)) * CoverState.Inverse(cost);
            if (value > bestValue || (value == bestValue && changedAt[column] < changedAt[best]))
            {
                (best, bestValue) = (column, value);
            }
        }

        state.Work += 3L * candidates.Length;
        return best;
    }

    /// <summary>Weights alone can keep a few columns going round for ever.</summary>
    private int AnyFor(int row, double ceiling)
    {
        var candidates = problem.ColumnsOf(row);
        var column = candidates[random.Next(candidates.Length)];
        return state.Chosen.Contains(column) || problem.Cost(column) >= ceiling ? -1 : column;
    }

    private double DisplacedLoss(int column)
    {
        var rivals = problem.ConflictsOf(column);
        var loss = 0.0;
        foreach (var rival in rivals)
        {
            loss += state.Chosen.Contains(rival) ? state.Chosen.Loss(rival) : 0;
        }

        state.Work += rivals.Length;
        return loss;
    }

    private void DropDownTo(double ceiling, int spared)
    {
        while (state.Cost >= ceiling)
        {
            var column = LeastMissed(spared);
            Remove(column >= 0 ? column : spared);
        }
    }

    private void DropIdle()
    {
        while (LeastMissed(-1) is >= 0 and var column && state.Chosen.Loss(column) == 0)
        {
            Remove(column);
        }
    }

    private int LeastMissed(int spared)
    {
        state.Work += Chosen.Length / 2;
        return state.Chosen.LeastMissed(changedAt, spared);
    }

    private void Remove(int column)
    {
        state.Remove(column);
        changedAt[column] = ++changes;
    }
}
