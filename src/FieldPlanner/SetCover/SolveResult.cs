namespace FieldKit.Planner.SetCover;

/// <summary>What <c>solve</c> reports. Rows and columns count from 1.</summary>
/// <param name="Cost">Of the chosen columns.</param>
/// <param name="LowerBound">No cover costs less; null when there is no cover.</param>
/// <param name="Optimal">Whether the columns are a cover at the bound.</param>
/// <param name="Proven">Whether every row has k columns, by a recount.</param>
/// <param name="Covered">The share of rows that have.</param>
/// <param name="ShortRows">The rows that have not.</param>
/// <param name="Columns">The chosen columns.</param>
internal sealed record SolveResult(
    double Cost, double? LowerBound, bool Optimal, bool Proven, double Covered, int[] ShortRows, int[] Columns)
{
    public static SolveResult Of(CoverProblem problem, CoverSolution solution, int k)
    {
        var state = CoverState.With(problem, solution.Columns);
        int[] shortRows = [.. Enumerable.Range(1, problem.Rows).Where(row => state.Depth(row - 1) < k)];
        var proven = shortRows.Length == 0;
        return new SolveResult(
            Tidy(solution.Cost),
            proven ? Tidy(solution.LowerBound) : null,
            proven && solution.Optimal,
            proven,
            proven ? 1 : 1 - ((double)shortRows.Length / problem.Rows),
            shortRows,
            Array.ConvertAll(solution.Columns, column => column + 1));
    }

    public IEnumerable<string> Lines(int k)
    {
        const int MostListed = 10;
        yield return $"Cost {Cost} with {Columns.Length} {(Columns.Length == 1 ? "column" : "columns")}.";
        if (LowerBound is { } bound)
        {
            yield return Optimal
                ? "That is optimal."
                : $"No cover costs less than {bound}: at most {1 - (bound / Cost):0.0%} could be saved.";
        }
        else
        {
            var more = ShortRows.Length > MostListed ? $" and {ShortRows.Length - MostListed} more" : "";
            var listed = string.Join(' ', ShortRows.Take(MostListed));
            yield return $"There is no cover. Rows that lie in fewer than {k} of the file's columns: {listed}{more}.";
        }

        yield return $"Columns: {string.Join(' ', Columns)}";
    }

    /// <summary>Keeps 15 digits, so that 0.1 + 0.2 prints as 0.3.</summary>
    private static double Tidy(double sum) => double.Parse($"{sum:G15}", System.Globalization.CultureInfo.InvariantCulture);
}
