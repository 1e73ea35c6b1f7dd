using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>
/// A lower bound from prices on the rows. For any prices u ≥ 0, no cover costs less than
/// Σ need·u + Σ min(0, cost − u of the column's rows). Conflicts are left out, which only lowers it.
/// </summary>
/// <param name="Value">The bound that the prices give, not rounded; at best that of the linear relaxation.</param>
/// <param name="Prices">By row.</param>
/// <param name="ReducedCosts">By column: its cost less the prices of its rows. A cover with it costs at least Value +
/// this.</param>
internal sealed record LagrangianBound(double Value, double[] Prices, double[] ReducedCosts)
{
    private const int MostRounds = 200;
    private const double Precision = 1e-4;

    /// <summary>How much of each column the linear relaxation takes, 0 to 1, as nearly as the work allowed.</summary>
    public double[] Shares { get; init; } = [];

    /// <summary>Raises the bound until the relaxation is solved to four digits or the work is done.</summary>
    /// <param name="problem">The rows and columns.</param>
    /// <param name="upperBound">The cost of a known cover, or infinity. The ascent stops when the bound rounds up to it.</param>
    /// <param name="work">In the unit of <see cref="RowWeighting.Work"/>.</param>
    /// <param name="limit">Ends it early.</param>
    /// <param name="start">Prices to start from; rows past its end start at 0.</param>
    public static LagrangianBound Find(
        CoverProblem problem, double upperBound, long work, SearchLimit limit, double[]? start = null)
    {
        var unit = CoverCosts.Unit(problem.Costs);
        var prices = start is null ? FairShares(problem) : new double[problem.Rows];
        start?.AsSpan(0, Math.Min(start.Length, prices.Length)).CopyTo(prices);
        var ascent = new PrimalDual(problem, prices.Any(price => price > 0) ? prices : FairShares(problem));
        var best = Of(problem, ascent);
        bool MayGoOn() => ascent.Work < work && !limit.IsReached;
        for (var round = 0; round < MostRounds && MayGoOn(); round++)
        {
            if (!CoverCosts.IsBelow(CoverCosts.RoundUp(best.Value, unit), upperBound) || IsSolved(problem, ascent, best.Value))
            {
                break;
            }

            for (var step = 0; step < 10 + (5 * round) && MayGoOn(); step++)
            {
                ascent.Step();
            }

            ascent.Restart();
            var next = Of(problem, ascent);
            best = next.Value > best.Value ? next : best;
        }

        return best with { Shares = ascent.Shares.ToArray() };
    }

    private static bool IsSolved(CoverProblem problem, PrimalDual ascent, double bound)
    {
        var cost = 0.0;
        for (var column = 0; column < problem.Columns; column++)
        {
            cost += ascent.Shares[column] * problem.Cost(column);
        }

        return cost <= bound * (1 + Precision) && ascent.Shortfall <= 10 * Precision;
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

    private static LagrangianBound Of(CoverProblem problem, PrimalDual ascent)
    {
        var value = 0.0;
        for (var row = 0; row < problem.Rows; row++)
        {
            value += ascent.Prices[row] * problem.Need(row);
        }

        // The two sums may nearly cancel, so their rounding error comes off the bound.
        value *= 1 - 1e-11;
        foreach (var reduced in ascent.ReducedCosts)
        {
            value += double.MinNative(0, reduced);
        }

        return new LagrangianBound(value, ascent.Prices.ToArray(), ascent.ReducedCosts.ToArray());
    }
}
