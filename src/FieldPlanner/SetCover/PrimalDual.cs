namespace FieldKit.Planner.SetCover;

/// <summary>
/// Steps toward the saddle point of cost·x + u·(need − Ax), 0 ≤ x ≤ 1, u ≥ 0: projected subgradient steps in the
/// shares x and the prices u by turns, with the step rule and restarts of Applegate and others, "Practical
/// large-scale linear programming using primal-dual hybrid gradient". A step visits only what changes.
/// </summary>
internal sealed class PrimalDual
{
    private readonly CoverProblem problem;
    private readonly double[] shares, shareMoves, shareSums, reducedCosts;
    private readonly double[] prices, priceMoves, priceSums, depths, depthMoves;
    private readonly double[] anchorShares, anchorPrices;
    private double stride = 1;
    private double strideSum;
    private double balance;
    private int steps;

    public PrimalDual(CoverProblem problem, double[] startPrices)
    {
        this.problem = problem;
        var (columns, rows) = (problem.Columns, problem.Rows);
        (shares, shareMoves) = (new double[columns], new double[columns]);
        (shareSums, anchorShares) = (new double[columns], new double[columns]);
        (priceMoves, priceSums, depths, depthMoves) = (new double[rows], new double[rows], new double[rows], new double[rows]);
        (prices, anchorPrices, reducedCosts) = ([.. startPrices], [.. startPrices], new double[columns]);
        balance = Math.Max(1e-30, startPrices.DefaultIfEmpty().Average());
        Recount();
    }

    public long Work { get; private set; }

    public ReadOnlySpan<double> Shares => shares;

    public ReadOnlySpan<double> Prices => prices;

    public ReadOnlySpan<double> ReducedCosts => reducedCosts;

    /// <summary>The largest share of a row's need that the shares leave unmet.</summary>
    public double Shortfall =>
        depths.Select((depth, row) => 1 - ((depth + 1e-12) / Math.Max(1e-12, problem.Need(row)))).Append(0).Max();

    public void Step()
    {
        var length = (MoveShares() * balance) + (MovePrices(out var coupling) / balance);
        var longest = coupling == 0 ? double.PositiveInfinity : length / (2 * Math.Abs(coupling));
        if (stride <= longest)
        {
            Accept();
        }

        var root = Math.Sqrt(++steps + 1.0);
        stride = Math.Min(1e6, Math.Min(longest * (1 - (0.7 / Math.Sqrt(root))), stride * (1 + (1 / root))));
        Work += 6L * (shares.Length + prices.Length);
    }

    /// <summary>Moves to the mean of the points since the last restart, and rebalances the two step lengths.</summary>
    public void Restart()
    {
        if (strideSum == 0)
        {
            return;
        }

        var shareDistance = MoveToMean(shares, shareSums, anchorShares, column => problem.RowsOf(column).Length);
        var priceDistance = MoveToMean(prices, priceSums, anchorPrices, row => problem.ColumnsOf(row).Length);
        if (shareDistance > 1e-9 && priceDistance > 1e-9 * balance)
        {
            balance = Math.Sqrt(balance * priceDistance / shareDistance);
        }

        strideSum = 0;
        Recount();
    }

    private double MoveShares()
    {
        Array.Clear(depthMoves);
        var (length, step) = (0.0, stride / balance);
        for (var column = 0; column < shares.Length; column++)
        {
            shareMoves[column] = 0;
            if (shares[column] == 0 && reducedCosts[column] >= 0)
            {
                continue;
            }

            var rows = problem.RowsOf(column);
            var move = Math.Clamp(shares[column] - (step * reducedCosts[column] / rows.Length), 0, 1) - shares[column];
            shareMoves[column] = move;
            length += move * move * rows.Length;
            Spread(move, rows, depthMoves);
        }

        return length;
    }

    private double MovePrices(out double coupling)
    {
        var (length, step) = (0.0, stride * balance);
        coupling = 0;
        for (var row = 0; row < prices.Length; row++)
        {
            var size = Math.Max(1, problem.ColumnsOf(row).Length);
            var shortfall = problem.Need(row) - depths[row] - (2 * depthMoves[row]);
            var move = double.MaxNative(-prices[row], step * shortfall / size);
            priceMoves[row] = move;
            length += move * move * size;
            coupling += move * depthMoves[row];
        }

        return length;
    }

    private void Accept()
    {
        strideSum += stride;
        for (var column = 0; column < shares.Length; column++)
        {
            shares[column] += shareMoves[column];
            shareSums[column] += stride * shares[column];
        }

        for (var row = 0; row < prices.Length; row++)
        {
            depths[row] += depthMoves[row];
            prices[row] += priceMoves[row];
            priceSums[row] += stride * prices[row];
            Spread(-priceMoves[row], problem.ColumnsOf(row), reducedCosts);
        }
    }

    private double MoveToMean(double[] values, double[] sums, double[] anchor, Func<int, int> size)
    {
        var squares = 0.0;
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = Math.Max(0, sums[index] / strideSum);
            squares += (values[index] - anchor[index]) * (values[index] - anchor[index]) * size(index);
            (anchor[index], sums[index]) = (values[index], 0);
        }

        return Math.Sqrt(squares);
    }

    private void Recount()
    {
        problem.Costs.CopyTo(reducedCosts);
        Array.Clear(depths);
        for (var row = 0; row < prices.Length; row++)
        {
            Spread(-prices[row], problem.ColumnsOf(row), reducedCosts);
        }

        for (var column = 0; column < shares.Length; column++)
        {
            Spread(shares[column], problem.RowsOf(column), depths);
        }
    }

    private void Spread(double amount, ReadOnlySpan<int> indices, double[] sums)
    {
        if (amount == 0)
        {
            return;
        }

        foreach (var index in indices)
        {
            sums[index] += amount;
        }

        Work += indices.Length;
    }
}
