using System.Globalization;
using FieldKit.Planner.CommandLine;
using Google.OrTools.Sat;

namespace FieldKit.Planner.SetCover;

/// <summary>The problem as a 0-1 program for CP-SAT. The native library loads on the first call.</summary>
internal static class ExactCover
{
    // Keeps the objective well inside the whole numbers that a double holds.
    private const double LargestCoefficient = 1e9;

    /// <summary>The best cover that CP-SAT finds or was given, checked here, with the bound that it proves.</summary>
    /// <param name="problem">The rows and columns.</param>
    /// <param name="known">A cover to start from, or null.</param>
    /// <param name="effort">In CP-SAT's deterministic seconds, each about one to three of a core's; may be infinite.</param>
    /// <param name="limit">Ends it early.</param>
    /// <param name="workers">With more than one, the result may differ from run to run.</param>
    public static CoverSolution Solve(CoverProblem problem, int[]? known, double effort, SearchLimit limit, int workers = 1)
    {
        var best = known is not null && problem.IsCover(known) ? known : null;
        var bound = 0.0;
        if (!limit.IsReached)
        {
            (var found, bound) = Search(problem, best, Parameters(effort, limit, workers), limit.Interrupted);
            if (found is not null && problem.IsCover(found) && (best is null || problem.CostOf(found) < problem.CostOf(best)))
            {
                best = found;
            }
        }

        if (best is null)
        {
            return new CoverSolution([], 0, bound, problem.IsCover([]));
        }

        // A bound above a checked cover is the solver's fault, and proves nothing.
        var cost = problem.CostOf(best);
        return new CoverSolution([.. best.Order()], cost, CoverCosts.IsBelow(cost, bound) ? 0 : Math.Min(cost, bound), true);
    }

    private static string Parameters(double effort, SearchLimit limit, int workers)
    {
        var seconds = limit.Remaining?.TotalSeconds ?? 1e9;
        var relaxation = workers == 1 ? "linearization_level:2" : "";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"num_workers:{workers} catch_sigint_signal:false {relaxation} "
                + $"max_time_in_seconds:{seconds:F3} max_deterministic_time:{Math.Min(effort, 1e9):F4}");
    }

    private static (int[]? Cover, double Bound) Search(
        CoverProblem problem, int[]? hint, string parameters, CancellationToken interrupted)
    {
        var unit = CoverCosts.Unit(problem.Costs);
        var dearest = problem.Costs.ToArray().DefaultIfEmpty().Max();
        var whole = unit > 0 && dearest / unit <= LargestCoefficient;
        var scale = whole ? unit : Math.Max(dearest, 1e-30) / LargestCoefficient;

        // Costs with no common unit are rounded down, so that the bound holds.
        var model = Model(problem, hint, cost => (long)(whole ? Math.Round(cost / scale) : Math.Floor(cost / scale)));
        using var solver = new CpSolver { StringParameters = parameters };
        CpSolverStatus status;

        // A stop that comes before the search has started is lost, so it is repeated.
        using (var stopper = new Timer(_ => solver.StopSearch()))
        using (interrupted.Register(() => stopper.Change(0, 50)))
        {
            status = solver.Solve(model);
        }

        var bound = status == CpSolverStatus.Infeasible
            ? double.PositiveInfinity
            : CoverCosts.RoundUp(solver.BestObjectiveBound * scale, unit);
        return status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? ([.. Enumerable.Range(0, problem.Columns).Where(column => solver.Response!.Solution[column] == 1)], bound)
            : (null, bound);
    }

    private static CpModel Model(CoverProblem problem, int[]? hint, Func<double, long> coefficient)
    {
        var model = new CpModel();
        var chosen = Enumerable.Range(0, problem.Columns).Select(_ => model.NewBoolVar("")).ToArray();
        for (var row = 0; row < problem.Rows; row++)
        {
            var columns = problem.ColumnsOf(row).ToArray().Select(column => chosen[column]);
            if (problem.Need(row) == 1)
            {
                model.AddBoolOr(columns);
            }
            else if (problem.Need(row) > 1)
            {
                model.Add(LinearExpr.Sum(columns) >= problem.Need(row));
            }
        }

        var hinted = hint?.ToHashSet();
        for (var column = 0; column < problem.Columns; column++)
        {
            foreach (var rival in problem.ConflictsOf(column))
            {
                if (rival > column)
                {
                    model.AddImplication(chosen[column], chosen[rival].Not());
                }
            }

            if (hinted is not null)
            {
                model.AddHint(chosen[column], hinted.Contains(column));
            }
        }

        model.Minimize(LinearExpr.WeightedSum(chosen, problem.Costs.ToArray().Select(coefficient)));
        return model;
    }
}
