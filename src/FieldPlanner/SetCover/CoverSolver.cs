using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>Reduces a problem, splits it, and searches, bounds and where it can closes each part.</summary>
internal static class CoverSolver
{
    /// <summary>
    /// The cheapest cover found, with a lower bound. Unless the limit ends it, it is the same on any number of cores.
    /// </summary>
    /// <param name="problem">The rows and columns.</param>
    /// <param name="seed">Seeds the searches.</param>
    /// <param name="work">For each of two searches, shared among the parts by size; <see cref="long.MaxValue"/> leaves
    /// it to the limit.</param>
    /// <param name="limit">Ends it early, but never before the greedy cover.</param>
    public static CoverSolution Solve(CoverProblem problem, int seed, long work, SearchLimit limit) =>
        Reduced(problem, limit, rest =>
            ByParts(rest, work, limit, (part, share, time) => new PartSearch(part, seed, share, time).Run()));

    /// <summary>Solves what the reductions leave.</summary>
    public static CoverSolution Reduced(CoverProblem problem, SearchLimit limit, Func<CoverProblem, CoverSolution> solve)
    {
        var (forced, rest) = CoverReduction.Of(problem, limit.Share(0.25));
        var solution = solve(rest.Problem);
        return CoverSolution.Of(problem, [.. forced, .. rest.ToWhole(solution.Columns)],
            problem.CostOf(forced) + solution.LowerBound);
    }

    /// <summary>Solves each independent part with its share of the work and time.</summary>
    public static CoverSolution ByParts(
        CoverProblem problem, long work, SearchLimit limit, Func<CoverProblem, long, SearchLimit, CoverSolution> solve)
    {
        var parts = CoverParts.Of(problem);
        var solutions = Workload.Over(parts, work, limit, (part, share, time) => solve(part.Problem, share, time));
        var columns = parts.Zip(solutions).SelectMany(pair => pair.First.ToWhole(pair.Second.Columns));
        return CoverSolution.Of(problem, columns, solutions.Sum(solution => solution.LowerBound));
    }
}
