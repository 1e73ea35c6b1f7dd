using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Placement.Grid;

/// <summary>
/// Searches one room for plans that are their own mirror image. On a coarse lattice the best plans are patterns, and a
/// search of a half or a quarter of the room finds one far sooner.
/// </summary>
internal sealed class MirroredSearch : ISearch
{
    private const long WorkInTurn = RowWeighting.WorkPerSecond / 20;
    private static readonly int[][] Mirrors = [[0, 1], [1, 2], [0, 2], [0], [1], [2]];

    private readonly GridSearch grid;
    private readonly Queue<Fold> folds;

    public MirroredSearch(Part part, int seed)
    {
        grid = new GridSearch(part, seed);
        folds = new(Mirrors.Select(axes => new Fold(grid.Grid, part.Zones[0].Bounds, axes, seed)).Where(fold => fold.Fits));
    }

    public List<Device>? Improve(List<Device> best, long work, SearchLimit limit)
    {
        List<Device>? better = null;
        for (; work > 0 && !limit.IsReached && folds.TryDequeue(out var fold); work -= WorkInTurn)
        {
            better = Improve(fold, Device.CostOf(better ?? best), Math.Min(work, WorkInTurn), limit) ?? better;
        }

        return folds.Count == 0 ? grid.Improve(better ?? best, work, limit) ?? better : better;
    }

    /// <summary>A fold goes back into the queue unless it turns out unable to cover the room.</summary>
    private List<Device>? Improve(Fold fold, double cost, long work, SearchLimit limit)
    {
        List<Device>? better = null;
        var allowed = grid.Work + fold.Work + work;
        long Left() => allowed - grid.Work - fold.Work;
        while (Left() > 0 && fold.FindCheaperThan(cost, Left(), limit) is { } cover)
        {
            if (grid.MendsWithin(cover, fold.Sector))
            {
                continue;
            }

            if (!grid.Passes(cover))
            {
                return better;
            }

            (better, cost) = (grid.DevicesOf(cover), grid.Grid.Problem.CostOf(cover));
        }

        if (fold.Fits)
        {
            folds.Enqueue(fold);
        }

        return better;
    }
}
