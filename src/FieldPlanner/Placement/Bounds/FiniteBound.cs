using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Placement.Grid;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Placement.Bounds;

/// <summary>Bounds a part whose grid holds every place that the site allows, and solves a small one exactly.</summary>
internal static class FiniteBound
{
    /// <summary>Past this many entries CP-SAT seldom gets further than the linear bound.</summary>
    private const long MostExactEntries = 150_000;

    /// <summary>The bound, and a plan that is cheaper than <paramref name="best"/> if one turned up.</summary>
    public static (double Bound, List<Device>? Better) Of(GridSearch search, List<Device> best, long work, SearchLimit limit)
    {
        var (grid, cost) = (search.Grid, Device.CostOf(best));
        var problem = OfPointsOnly(grid);
        var bound = CoverCosts.RoundUp(LagrangianBound.Find(problem, cost, work, limit).Value, CoverCosts.Unit(problem.Costs));
        var effort = (double)work / RowWeighting.WorkPerSecond;
        for (var attempt = 0;
            attempt < 8 && CoverCosts.IsBelow(bound, cost) && effort >= 0.02 && problem.Entries <= MostExactEntries;
            attempt++)
        {
            var known = best.ConvertAll(grid.ColumnOf).ToArray();
            var exact = ExactCover.Solve(problem, problem.IsCover(known) ? known : null, effort, limit);
            bound = double.IsFinite(exact.LowerBound) ? Math.Max(bound, exact.LowerBound) : bound;
            if (exact.IsCover && CoverCosts.IsBelow(exact.Cost, cost) && search.Passes(exact.Columns))
            {
                return (bound, search.DevicesOf(exact.Columns));
            }

            (problem, effort) = (OfPointsOnly(grid), exact.Optimal && !limit.IsReached ? effort * 0.7 : 0);
        }

        return (bound, null);
    }

    /// <summary>A row made from an undecided cell asks for more than the site does.</summary>
    private static CoverProblem OfPointsOnly(GridProblem grid)
    {
        if (grid.Rows.All(row => row.Cell.IsPoint))
        {
            return grid.Problem;
        }

        var problem = new CoverProblem();
        for (var column = 0; column < grid.Problem.Columns; column++)
        {
            problem.AddColumn(grid.Problem.Cost(column));
        }

        foreach (var row in Enumerable.Range(0, grid.Problem.Rows).Where(row => grid.Rows[row].Cell.IsPoint))
        {
            problem.AddRow(grid.Problem.Need(row), grid.Problem.ColumnsOf(row));
        }

        return problem;
    }
}
