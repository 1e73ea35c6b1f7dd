using FieldKit.Planner.Placement;

namespace FieldKit.Planner.Papers;

/// <summary>What a paper's method places. It may leave holes: only the proof can tell.</summary>
/// <param name="Devices">The sensors to add; they keep to the mounting rules.</param>
/// <param name="LowerBound">Holds for every plan of the site; 0 unless the method tried every place that the site
/// allows.</param>
/// <param name="Figures">For the result's <c>paper</c> field.</param>
internal sealed record PaperPlacement(IReadOnlyList<Device> Devices, double LowerBound, PaperFigures Figures);

/// <summary>The figures that the papers report.</summary>
/// <param name="Grid">Metres between sample points.</param>
/// <param name="Shrunk">Whether the range was shrunk by half a cell's diagonal.</param>
/// <param name="Points">The sample points or divisions to cover.</param>
/// <param name="Candidates">The sensors to choose from: each type at each place.</param>
/// <param name="LpBound">No choice of those candidates that covers those points costs less.</param>
/// <param name="MonteCarlo">The covered share, by random points.</param>
internal sealed record PaperFigures(
    double Grid, bool Shrunk, int Points, int Candidates, double LpBound, MonteCarloShare MonteCarlo)
{
    /// <summary>Whether the method was proven to have the cheapest choice for those points and candidates.</summary>
    public bool OptimalOnSample { get; init; }

    /// <summary>For the schemes that tile: the tiles that were solved.</summary>
    public int? Tiles { get; init; }

    /// <summary>Of those, the ones proven optimal. The schemes' approximation ratios hold only if all are.</summary>
    public int? OptimalTiles { get; init; }

    /// <summary>Lines for a terminal.</summary>
    public IEnumerable<string> Lines()
    {
        yield return $"Sample: {Points} points on a {Grid:0.###} m grid, {Candidates} candidates, LP bound {LpBound:0.##}"
            + (Tiles is null ? "" : $"; {OptimalTiles} of {Tiles} tiles proven optimal");
        yield return $"Monte Carlo: {MonteCarlo.Share:0.00%} covered "
            + $"(95% interval {MonteCarlo.Low:0.00%} to {MonteCarlo.High:0.00%})";
    }
}
