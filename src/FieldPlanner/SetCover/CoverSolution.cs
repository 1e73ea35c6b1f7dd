namespace FieldKit.Planner.SetCover;

/// <summary>The outcome of a search.</summary>
/// <param name="Columns">Sorted, and free of conflict.</param>
/// <param name="Cost">Of those columns.</param>
/// <param name="LowerBound">No cover costs less. Infinite when conflicts are proven to leave no cover.</param>
/// <param name="IsCover">Whether every row has its <see cref="CoverProblem.Need"/>.</param>
internal sealed record CoverSolution(int[] Columns, double Cost, double LowerBound, bool IsCover)
{
    public bool Optimal => IsCover && !CoverCosts.IsBelow(LowerBound, Cost);

    /// <summary>Checks the columns against the problem from scratch.</summary>
    public static CoverSolution Of(CoverProblem problem, IEnumerable<int> chosen, double lowerBound = 0)
    {
        int[] columns = [.. chosen.Order()];
        var (cost, isCover) = (problem.CostOf(columns), problem.IsCover(columns));
        return new CoverSolution(columns, cost, isCover && !CoverCosts.IsBelow(lowerBound, cost) ? cost : lowerBound, isCover);
    }
}
