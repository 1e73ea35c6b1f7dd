using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Papers;

/// <summary>
/// ITEG as Andersen and Tirthapura extend it to k (their algorithm 3): an enhanced greedy that also removes
/// columns, run again and again from a random part of the best cover. Cover values are divided by cost.
/// </summary>
internal sealed class IteratedGreedy(CoverProblem problem, int seed)
{
    private const int Iterations = 10;

    // The paper says only "a small probability", and nothing of how much of the best cover is kept.
    private const double SmallProbability = 0.05;
    private const double LeastKept = 0.6;
    private const double MostKept = 0.9;

    private readonly Random random = new(seed);
    private readonly CoverState state = CoverState.With(problem, []);

    // The short rows of each column.
    private readonly int[] coverValues = [.. Enumerable.Range(0, problem.Columns)
        .Select(column => problem.RowsOf(column).ToArray().Count(row => problem.Need(row) > 0))];

    private int[] Chosen => state.Chosen.Span.ToArray();

    public CoverSolution Run(SearchLimit limit)
    {
        var best = CoverSolution.Of(problem, []);
        for (var iteration = 0; iteration < Iterations && !limit.IsReached; iteration++)
        {
            var kept = LeastKept + ((MostKept - LeastKept) * random.NextDouble());
            Array.ForEach(Chosen, Remove);
            Array.ForEach([.. best.Columns.Where(_ => random.NextDouble() < kept)], Add);
            Complete(limit);
            best = Better(best);
            Array.ForEach(Inferior(), Remove);
            Complete(limit);
            best = Better(best);
        }

        return best.IsCover ? best : CoverMethods.Greedy(problem, Chosen, seed);
    }

    private CoverSolution Better(CoverSolution best) =>
        state.ShortRows.IsEmpty && (!best.IsCover || state.Cost <= best.Cost) ? CoverSolution.Of(problem, Chosen) : best;

    private void Complete(SearchLimit limit)
    {
        // Conflicts can leave rows that no order of adding meets.
        var mostSteps = 100 + (10L * problem.Columns);
        for (var step = 0L; step < mostSteps && !state.ShortRows.IsEmpty && !limit.IsReached; step++)
        {
            if (SelectAdd() is not (>= 0 and var column))
            {
                return;
            }

            Add(column);
            while (RemoveIsOk())
            {
                Remove(SelectRemove());
            }
        }
    }

    private int SelectAdd()
    {
        if (random.NextDouble() < SmallProbability && random.Next(problem.Columns) is var any && state.IsFree(any))
        {
            return any;
        }

        var (most, candidates) = (double.Epsilon, new List<int>());
        for (var column = 0; column < problem.Columns; column++)
        {
            var value = coverValues[column] == 0 ? 0 : coverValues[column] * CoverState.Inverse(problem.Cost(column));
            if (value >= most && state.IsFree(column))
            {
                candidates.RemoveRange(0, value > most ? candidates.Count : 0);
                candidates.Add(column);
                most = value;
            }
        }

        return candidates.Count == 0 ? -1 : candidates.MaxBy(column => (Thinness(column, 1), random.Next()));
    }

    private int SelectRemove() => random.NextDouble() < SmallProbability
        ? state.Chosen.Span[random.Next(state.Chosen.Count)]
        : Chosen.GroupBy(column => state.Chosen.Loss(column) * CoverState.Inverse(problem.Cost(column)))
            .MinBy(equals => equals.Key)!
            .MinBy(column => Thinness(column, 0));

    private bool RemoveIsOk() =>
        Array.Exists(Chosen, column => state.Chosen.Loss(column) == 0)
            || (state.Chosen.Count > 0 && random.NextDouble() < SmallProbability);

    /// <summary>Σ 1 / (depth + more)² over the column's rows: the paper's add value, and minus its remove value.</summary>
    private double Thinness(int column, int more)
    {
        var sum = 0.0;
        foreach (var row in problem.RowsOf(column))
        {
            double depth = state.Depth(row) + more;
            sum += 1 / (depth * depth);
        }

        return sum;
    }

    /// <summary>The chosen columns that a superior one would make redundant: one that does so to two or more.</summary>
    private int[] Inferior()
    {
        var inferior = new SortedSet<int>();
        var relieved = new Dictionary<int, int>();
        for (var column = 0; column < problem.Columns; column++)
        {
            relieved.Clear();
            foreach (var row in state.Chosen.Contains(column) ? [] : problem.RowsOf(column))
            {
                foreach (var holder in state.Depth(row) == problem.Need(row) ? state.Holders(row) : [])
                {
                    relieved[holder] = relieved.GetValueOrDefault(holder) + 1;
                }
            }

            int[] redundant = [.. relieved.Keys.Where(holder => relieved[holder] == state.Chosen.Loss(holder))];
            if (redundant.Length >= 2 && problem.CostOf(redundant) > problem.Cost(column))
            {
                inferior.UnionWith(redundant);
            }
        }

        return [.. inferior];
    }

    private void Add(int column)
    {
        state.Add(column);
        Recount(column, -1);
    }

    private void Remove(int column)
    {
        Recount(column, 1);
        state.Remove(column);
    }

    /// <summary>
    /// The rows that have just enough with this column are those that it meets by coming, or leaves short by going.
    /// </summary>
    private void Recount(int column, int change)
    {
        foreach (var row in problem.RowsOf(column))
        {
            foreach (var other in state.Depth(row) == problem.Need(row) ? problem.ColumnsOf(row) : [])
            {
                coverValues[other] += change;
            }
        }
    }
}
