using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>
/// Solves one connected part: a short search, the bound, two unlike searches side by side, and CP-SAT when
/// the gap is small. The searches meet only between rounds of counted work, so thread timing changes nothing.
/// </summary>
internal sealed class PartSearch(CoverProblem problem, int seed, long work, SearchLimit limit)
{
    private const long LongestRound = RowWeighting.WorkPerSecond / 2;
    private const long LongestSharedRound = RowWeighting.WorkPerSecond / 1000;
    private const int RoundsBehindBeforeRestart = 2;
    private const int CoreColumnsPerRow = 6;
    private const long MostExactEntries = 100_000;
    private const double MostExactGapInColumns = 4;

    private readonly Subproblem whole = new(problem, [.. Enumerable.Range(0, problem.Columns)]);
    private readonly Random seeds = new(seed);
    private int[]? best;
    private double cost = double.PositiveInfinity;
    private double bound;
    private long spent;

    private bool MayGoOn => CoverCosts.IsBelow(bound, cost) && spent < work && !limit.IsReached;

    public CoverSolution Run()
    {
        var first = new SearchLane(whole, WeightingStyle.Eager, seeds.Next());
        var size = problem.Entries + problem.Rows + problem.Columns + 100;
        first.Run(Math.Min(work / 10, 30 * size), limit.Share(0.1), 0);
        Take(first.Best);

        // The bound takes the second core while the first search goes on.
        var (known, boundWork, boundTime) = (cost, Math.Min(work / 3, 2000 * size), limit.Share(0.3));
        LagrangianBound prices = null!;
        Together(
            Math.Min(boundWork, 100 * size),
            () => prices = LagrangianBound.Find(problem, known, boundWork, boundTime),
            () => first.Run(Math.Min(boundWork, 300 * size), boundTime, 0));
        Take(first.Best);
        bound = CoverCosts.RoundUp(prices.Value, CoverCosts.Unit(problem.Costs));
        if (MayGoOn)
        {
            SearchLane[] lanes = [first, SecondLane(prices)];
            Race(lanes, Math.Min(work / 2, 3000 * size), 200 * size, limit.Share(0.6));
            Close(prices);
            Race(lanes, work, 3000 * size, limit);
        }

        return CoverSolution.Of(problem, best ?? first.Chosen, bound);
    }

    private static void Together(long workOfEach, params Action[] actions)
    {
        var threads = workOfEach > LongestSharedRound ? Environment.ProcessorCount : 1;
        Parallel.Invoke(new ParallelOptions { MaxDegreeOfParallelism = threads }, actions);
    }

    /// <summary>With unequal costs, few columns are worth their price, and a search among those alone is far quicker.</summary>
    private SearchLane SecondLane(LagrangianBound prices)
    {
        if (problem.Costs.ContainsAnyExcept(problem.Cost(0)))
        {
            var core = new SortedSet<int>(best ?? []);
            for (var row = 0; row < problem.Rows; row++)
            {
                var cheapestFirst = problem.ColumnsOf(row).ToArray().OrderBy(column => prices.ReducedCosts[column]);
                core.UnionWith(cheapestFirst.Take(CoreColumnsPerRow * problem.Need(row)));
            }

            if (2 * core.Count < problem.Columns)
            {
                return new SearchLane(Subproblem.Of(problem, [.. core]), WeightingStyle.Eager, seeds.Next());
            }
        }

        return new SearchLane(whole, WeightingStyle.Steady, seeds.Next());
    }

    /// <summary>A lane that stays behind starts again in the leader's style.</summary>
    private void Race(SearchLane[] lanes, long until, long firstRound, SearchLimit time)
    {
        var behind = new int[lanes.Length];
        var round = Math.Min(firstRound, LongestRound);
        for (; MayGoOn && spent < until && !time.IsReached; round = Math.Min(2 * round, LongestRound))
        {
            var stint = Math.Min(round, until - spent);
            Together(stint, [.. lanes.Select(lane => (Action)(() => lane.Run(stint, time, bound)))]);
            spent += stint;
            var leader = lanes.MinBy(lane => lane.Cost)!;
            Take(leader.Best);
            for (var index = 0; index < lanes.Length && round == LongestRound; index++)
            {
                behind[index] = CoverCosts.IsBelow(leader.Cost, lanes[index].Cost) ? behind[index] + 1 : 0;
                if (behind[index] == RoundsBehindBeforeRestart)
                {
                    (lanes[index], behind[index]) = (leader.Sibling(seeds.Next()), -RoundsBehindBeforeRestart);
                }
            }
        }
    }

    /// <summary>Hands CP-SAT the best cover's columns and those that a cheaper cover could hold.</summary>
    private void Close(LagrangianBound prices)
    {
        if (!MayGoOn || (best is not null && cost - prices.Value > MostExactGapInColumns * cost / best.Length))
        {
            return;
        }

        var cheaper = (cost * (1 + CoverCosts.Tolerance)) - CoverCosts.Unit(problem.Costs);
        int[] columns = [.. whole.Columns.Where(column => prices.Value + prices.ReducedCosts[column] <= cheaper)
            .Union(best ?? []).Order()];
        if (columns.Sum(column => (long)problem.RowsOf(column).Length) > MostExactEntries)
        {
            return;
        }

        var ground = Subproblem.Of(problem, columns);
        var effort = Math.Max(0.05, 0.15 * work / RowWeighting.WorkPerSecond);
        var exact = ExactCover.Solve(ground.Problem, best is null ? null : ground.FromWhole(best), effort, limit.Share(0.3));
        Take(exact.IsCover ? ground.ToWhole(exact.Columns) : null);
        bound = Math.Max(bound, exact.LowerBound);
    }

    private void Take(int[]? cover)
    {
        if (cover is not null && CoverCosts.IsBelow(problem.CostOf(cover), cost))
        {
            (best, cost) = (cover, problem.CostOf(cover));
        }
    }
}
