namespace FieldKit.Planner.SetCover;

/// <summary>
/// Works out the gains of one row's columns when they are wanted. A step changes far more gains than it reads,
/// so this is cheaper than keeping them all up to date.
/// </summary>
internal sealed class ColumnGains(CoverProblem problem, CoverState state)
{
    private double[] gains = [];

    /// <summary>Gains by column. Only those of the row's unchosen columns mean anything.</summary>
    public ReadOnlySpan<double> Around(int row)
    {
        if (gains.Length < problem.Columns)
        {
            gains = new double[Math.Max(problem.Columns, gains.Length * 2)];
        }

        var sums = gains;
        var candidates = problem.ColumnsOf(row);

        // Going by the short rows visits about short × row length entries, going by the columns row length × column length.
        if (state.ShortRows.Length > 2 * problem.Entries / problem.Columns)
        {
            foreach (var column in candidates)
            {
                sums[column] = state.Gain(column);
            }

            return sums;
        }

        foreach (var column in candidates)
        {
            sums[column] = 0;
        }

        foreach (var shortRow in state.ShortRows)
        {
            var weight = state.Weight(shortRow);
            var columns = problem.ColumnsOf(shortRow);
            foreach (var column in columns)
            {
                sums[column] += weight;
            }

            state.Work += columns.Length;
        }

        return sums;
    }
}
