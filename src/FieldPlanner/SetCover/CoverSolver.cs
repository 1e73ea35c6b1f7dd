using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

internal static class CoverSolver
{
    /// <summary>The cheapest cover found, with a lower bound.</summary>
    public static CoverSolution Solve(CoverProblem problem, int seed, long work, SearchLimit limit)
    {
        var search = new RowWeighting(problem, seed);
        if (search.FindCheaperThan(double.PositiveInfinity, work, limit) is not { } first)
        {
            return new CoverSolution([.. search.Chosen.ToArray().Order()], problem.CostOf(search.Chosen), 0, false);
        }

        var prices = LagrangianBound.Find(problem, problem.CostOf(first), work / 4, limit.Share(0.25));
        var bound = CoverCosts.RoundUp(prices.Value, CoverCosts.Unit(problem.Costs));
        var best = search.Improve(problem.CostOf(first), work, limit, bound) ?? first;
        return new CoverSolution(best, problem.CostOf(best), bound, true);
    }
}
