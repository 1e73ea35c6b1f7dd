using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>
/// A lower bound from prices on the rows. For any prices u ≥ 0, no cover costs less than
/// Σ need·u + Σ min(0, cost − u of the column's rows). Conflicts are left out, which only lowers it.
/// </summary>
/// <param name="Value">The bound that the prices give, not rounded; at best that of the linear relaxation.</param>
/// <param name="Prices">By row.</param>
/// <param name="ReducedCosts">By column: its cost less the prices of its rows. A cover with it costs at least Value + this.</param>
internal sealed record LagrangianBound(double Value, double[] Prices, double[] ReducedCosts)
{
    private const int MostSteps = 5000;
    private const int StepsBeforeSlowing = 20;
    private const double SlowestPace = 1e-3;

    /// <summary>
    /// Finds good prices by the volume algorithm (Barahona and Anbil): a subgradient ascent along the shortfall
    /// of a running mean of the relaxed choices, which zigzags far less than the plain one.
    /// </summary>
    /// <param name="problem">The rows and columns.</param>
    /// <param name="upperBound">The cost of a known cover, or infinity. The ascent stops when the bound rounds up to it.</param>
    /// <param name="work">In the unit of <see cref="RowWeighting.Work"/>.</param>
    /// <param name="limit">Ends it early.</param>
    /// <param name="start">Prices to start from; rows past its end start at 0.</param>
    public static LagrangianBound Find(CoverProblem problem, double upperBound, long work, SearchLimit limit, double[]? start = null)
    {
        var unit = CoverCosts.Unit(problem.Costs);
        var (shortfall, direction) = (new double[problem.Rows], new double[problem.Rows]);
        var prices = start is null ? FairShares(problem) : new double[problem.Rows];
        start?.AsSpan(0, Math.Min(start.Length, prices.Length)).CopyTo(prices);
        var best = Evaluate(problem, prices, new double[problem.Columns], direction);
        var trial = new LagrangianBound(0, new double[problem.Rows], new double[problem.Columns]);
        var steps = Math.Min(MostSteps, work / (problem.Entries + (8L * (problem.Rows + problem.Columns)) + 1));
        var (pace, failures) = (0.1, 0);
        for (var step = 0; step < steps && pace > SlowestPace && !limit.IsReached; step++)
        {
            var length = SquaredLength(direction, best.Prices);
            if (length < 1e-12 || !CoverCosts.IsBelow(CoverCosts.RoundUp(best.Value, unit), upperBound))
            {
                break;
            }

            var aim = Math.Min(upperBound - best.Value, 0.1 * Math.Abs(best.Value) + unit);
            for (var row = 0; row < problem.Rows; row++)
            {
                trial.Prices[row] = double.MaxNative(0, best.Prices[row] + (pace * aim / length * direction[row]));
            }

            trial = Evaluate(problem, trial.Prices, trial.ReducedCosts, shortfall);
            var agrees = Blend(direction, shortfall, best.Prices, pace);
            if (trial.Value > best.Value)
            {
                (best, trial, failures) = (trial, best, 0);
                pace = agrees ? Math.Min(2, pace * 1.1) : pace;
            }
            else if (++failures == StepsBeforeSlowing)
            {
                (pace, failures) = (pace * 0.66, 0);
            }
        }

        return best;
    }

    /// <summary>Each row at the least cost for a row among its columns: no column is then overpaid.</summary>
    private static double[] FairShares(CoverProblem problem)
    {
        var prices = new double[problem.Rows];
        for (var row = 0; row < prices.Length; row++)
        {
            var least = double.PositiveInfinity;
            foreach (var column in problem.ColumnsOf(row))
            {
                least = double.MinNative(least, problem.Cost(column) / problem.RowsOf(column).Length);
            }

            prices[row] = problem.Need(row) > 0 ? least : 0;
        }

        return prices;
    }

    private static LagrangianBound Evaluate(CoverProblem problem, double[] prices, double[] reduced, double[] shortfall)
    {
        problem.Costs.CopyTo(reduced);
        var value = 0.0;
        for (var row = 0; row < prices.Length; row++)
        {
            var price = prices[row];
            shortfall[row] = problem.Need(row);
            if (price > 0)
            {
                value += price * shortfall[row];
                foreach (var column in problem.ColumnsOf(row))
                {
                    reduced[column] -= price;
                }
            }
        }

        // The two sums may nearly cancel, so their rounding error comes off the bound.
        value *= 1 - 1e-11;
        for (var column = 0; column < reduced.Length; column++)
        {
            if (reduced[column] < 0)
            {
                value += reduced[column];
                foreach (var row in problem.RowsOf(column))
                {
                    shortfall[row]--;
                }
            }
        }

        return new LagrangianBound(value, prices, reduced);
    }

    /// <summary>Leaves out the rows whose price is 0 and would fall.</summary>
    private static double SquaredLength(double[] direction, double[] prices)
    {
        var sum = 0.0;
        for (var row = 0; row < direction.Length; row++)
        {
            sum += prices[row] > 0 || direction[row] > 0 ? direction[row] * direction[row] : 0;
        }

        return sum;
    }

    /// <summary>Mixes in the share of the new shortfall that makes the direction shortest. Says whether the two agreed.</summary>
    private static bool Blend(double[] direction, double[] shortfall, double[] prices, double pace)
    {
        var (old, across, fresh) = (0.0, 0.0, 0.0);
        for (var row = 0; row < direction.Length; row++)
        {
            if (prices[row] > 0 || direction[row] > 0)
            {
                old += direction[row] * direction[row];
                across += direction[row] * shortfall[row];
                fresh += shortfall[row] * shortfall[row];
            }
        }

        var most = Math.Clamp(pace, 0.01, 0.1);
        var share = Math.Clamp((old - across) / Math.Max(1e-12, old - (2 * across) + fresh), most / 10, most);
        for (var row = 0; row < direction.Length; row++)
        {
            direction[row] += share * (shortfall[row] - direction[row]);
        }

        return across >= 0;
    }
}
