using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Papers;

/// <summary>The linear relaxation, without the conflicts.</summary>
/// <param name="Bound">Its value, approached from below: no cover costs less.</param>
/// <param name="Shares">How much it takes of each column, 0 to 1.</param>
internal sealed record Relaxation(double Bound, double[] Shares)
{
    private const long Work = 2 * RowWeighting.WorkPerSecond;

    public static Relaxation Of(CoverProblem problem, SearchLimit limit)
    {
        var (forced, rest) = CoverReduction.Of(problem, limit.Share(0.25));
        var parts = CoverParts.Of(rest.Problem);
        var bounds = Workload.Over(parts, Work, limit, (part, work, time) =>
            LagrangianBound.Find(part.Problem, double.PositiveInfinity, work, time));
        var shares = new double[problem.Columns];
        Array.ForEach(forced, column => shares[column] = 1);
        foreach (var (part, bound) in parts.Zip(bounds))
        {
            foreach (var (column, share) in rest.ToWhole(part.Columns).Zip(bound.Shares))
            {
                shares[column] = share;
            }
        }

        return new Relaxation(problem.CostOf(forced) + bounds.Sum(bound => bound.Value), shares);
    }

    /// <summary>The columns with a share above the threshold, largest first.</summary>
    public IEnumerable<int> Above(double threshold) =>
        Enumerable.Range(0, Shares.Length).Where(column => Shares[column] > threshold)
            .OrderByDescending(column => Shares[column]);
}
