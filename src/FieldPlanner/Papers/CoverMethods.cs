using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Papers;

/// <summary>The papers' methods that need only rows and columns, and no geometry.</summary>
internal static class CoverMethods
{
    private const int Thresholds = 20;
    private const double NoShare = 1e-4;
    private const long GeneticWork = 2 * RowWeighting.WorkPerSecond;
    private const long ExactWork = 15 * RowWeighting.WorkPerSecond;
    private const int TimedExactWorkers = 8;
    private const long UnblockingWork = RowWeighting.WorkPerSecond / 5;

    public static IReadOnlyList<string> Names { get; } = ["greedy", "iteg", "forced-greedy", "lp-rounding", "genetic", "exact"];

    public static CoverSolution Solve(string name, CoverProblem problem, Relaxation relaxation, int seed, SearchLimit limit)
    {
        var solution = name switch
        {
            "greedy" => Greedy(problem, [], seed),
            "iteg" => CoverSolver.ByParts(problem, 0, limit, (part, _, time) => new IteratedGreedy(part, seed).Run(time)),
            "forced-greedy" => ForcedGreedy(problem, relaxation, seed, limit),
            "lp-rounding" => Rounded(problem, relaxation, seed),
            "genetic" => Genetic(problem, seed, limit),
            "exact" => Exact(problem, seed, limit),
            _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such method."),
        };
        var bound = Math.Max(solution.LowerBound, CoverCosts.RoundUp(relaxation.Bound, CoverCosts.Unit(problem.Costs)));
        return CoverSolution.Of(problem, Unblocked(problem, solution, seed, limit), bound);
    }

    /// <summary>
    /// Andersen and Tirthapura's algorithm 2, from the columns given. With unequal costs it takes the most rows for the
    /// cost.
    /// </summary>
    public static CoverSolution Greedy(CoverProblem problem, IEnumerable<int> start, int seed)
    {
        var state = CoverState.With(problem, start);
        GreedyCover.Complete(problem, state, new Random(seed));
        return CoverSolution.Of(problem, state.Chosen.Span.ToArray());
    }

    /// <summary>
    /// The papers know no separation. Where a method's own choices block the last rows, row weighting frees them.
    /// </summary>
    public static int[] Unblocked(CoverProblem problem, CoverSolution solution, int seed, SearchLimit limit)
    {
        if (solution.IsCover)
        {
            return solution.Columns;
        }

        var search = new RowWeighting(problem, seed);
        search.StartFrom(solution.Columns);
        return search.FindCheaperThan(double.PositiveInfinity, UnblockingWork, limit)
            ?? Greedy(problem, solution.Columns, seed).Columns;
    }

    /// <summary>
    /// Andersen and Tirthapura's algorithm 4: force the columns above each threshold in turn, and finish greedily.
    /// </summary>
    private static CoverSolution ForcedGreedy(CoverProblem problem, Relaxation relaxation, int seed, SearchLimit limit) =>
        Enumerable.Range(0, Thresholds + 1)
            .TakeWhile(step => step == 0 || !limit.IsReached)
            .Select(step => Greedy(problem, relaxation.Above(Math.Max(NoShare, 1 - ((double)step / Thresholds))), seed))
            .MinBy(solution => (!solution.IsCover, solution.Cost))!;

    private static CoverSolution Genetic(CoverProblem problem, int seed, SearchLimit limit) =>
        CoverSolver.ByParts(problem, GeneticWork, limit, (part, work, time) => new GeneticSearch(part, seed).Run(work, time));

    /// <summary>Rounds the shares up, largest first, passing over a column that no short row needs.</summary>
    private static CoverSolution Rounded(CoverProblem problem, Relaxation relaxation, int seed)
    {
        var state = CoverState.With(problem, []);
        foreach (var column in relaxation.Above(NoShare).Where(column => state.Gain(column) > 0))
        {
            state.TryAdd(column);
        }

        return Greedy(problem, state.Chosen.Span.ToArray(), seed);
    }

    /// <summary>CP-SAT starts from the greedy cover, so that there is an answer whenever it is stopped.</summary>
    private static CoverSolution Exact(CoverProblem problem, int seed, SearchLimit limit)
    {
        CoverSolution SolveRest(CoverProblem rest) =>
            CoverSolver.ByParts(rest, limit.IsTimed ? long.MaxValue : ExactWork, limit, (part, work, time) =>
            {
                var workers = limit.IsTimed && 2 * part.Entries > rest.Entries ? TimedExactWorkers : 1;
                var effort = (double)work / RowWeighting.WorkPerSecond;
                return ExactCover.Solve(part, Greedy(part, [], seed).Columns, effort, time, workers);
            });
        return CoverSolver.Reduced(problem, limit, SolveRest);
    }
}
