namespace FieldKit.Planner.SetCover;

/// <summary>Chvátal's greedy: add the column with the most gain for its cost until no row is short.</summary>
internal static class GreedyCover
{
    /// <summary>Completes the state as far as conflicts allow. Gains only fall, so a stale one is a safe upper bound.</summary>
    public static void Complete(CoverProblem problem, CoverState state)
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

        var queue = new PriorityQueue<int, double>();
        for (var column = 0; column < gains.Length; column++)
        {
            if (gains[column] > 0 && !state.Chosen.Contains(column))
            {
                queue.Enqueue(column, -gains[column] * CoverState.Inverse(problem.Cost(column)));
            }
        }

        while (!state.ShortRows.IsEmpty && queue.TryDequeue(out var column, out _))
        {
            var gain = state.Gain(column);
            if (gain > 0 && gain < gains[column])
            {
                gains[column] = gain;
                queue.Enqueue(column, -gain * CoverState.Inverse(problem.Cost(column)));
            }
            else if (gain > 0 && !state.Chosen.ContainsAny(problem.ConflictsOf(column)))
            {
                state.Add(column);
            }
        }
    }
}
