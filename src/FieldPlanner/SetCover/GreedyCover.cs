namespace FieldKit.Planner.SetCover;

/// <summary>Chvátal's greedy: add the column with the most gain for its cost until no row is short.</summary>
internal static class GreedyCover
{
    /// <summary>Completes the state as far as conflicts allow. Gains only fall, so a stale one is a safe upper bound.</summary>
    /// <param name="problem">The rows and columns.</param>
    /// <param name="state">What is chosen so far.</param>
    /// <param name="ties">Breaks ties; without it the first column wins.</param>
    /// <param name="fits">A further rule that a column must pass when its turn comes.</param>
    public static void Complete(CoverProblem problem, CoverState state, Random? ties = null, Predicate<int>? fits = null)
    {
        var gains = new double[problem.Columns];
        foreach (var row in state.ShortRows)
        {
            var weight = state.Weight(row);
            foreach (var column in problem.ColumnsOf(row))
            {
                gains[column] += weight;
            }

            state.Work += problem.ColumnsOf(row).Length;
        }

        var queue = new PriorityQueue<int, (double Value, int Tie)>();
        for (var column = 0; column < gains.Length; column++)
        {
            if (gains[column] > 0 && !state.Chosen.Contains(column))
            {
                queue.Enqueue(column, (-gains[column] * CoverState.Inverse(problem.Cost(column)), ties?.Next() ?? column));
            }
        }

        while (!state.ShortRows.IsEmpty && queue.TryDequeue(out var column, out _))
        {
            var gain = state.Gain(column);
            if (gain > 0 && gain < gains[column])
            {
                gains[column] = gain;
                queue.Enqueue(column, (-gain * CoverState.Inverse(problem.Cost(column)), ties?.Next() ?? column));
            }
            else if (gain > 0 && state.IsFree(column) && fits?.Invoke(column) != false)
            {
                state.Add(column);
            }
        }
    }
}
