using FieldKit.Planner.Placement;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Papers;

/// <summary>The papers' methods of placement, by the names that <c>--method</c> takes.</summary>
internal static class PaperMethods
{
    private const string ByDivisions = "divisions";

    public static IReadOnlyList<string> Names { get; } = [.. CoverMethods.Names, .. Tiling.Names, ByDivisions];

    public static PaperPlacement Place(string name, PlacementTask task, PaperSettings settings)
    {
        if (settings.Shifts is not null && (name == "hexagons" || !Tiling.Names.Contains(name)))
        {
            throw new InputException("--shifts", $"it goes with strips, shifting and shifting-greedy, not with {name}");
        }

        var spacings = Spacings.For(task, settings.Grid);
        if (name == ByDivisions && settings.Grid is null)
        {
            spacings = spacings with { Grid = Divisions.CubeEdge(task, spacings.Grid) };
        }

        var site = name == ByDivisions ? Divisions.Reduce(task, spacings) : SampledSite.OnGrid(task, spacings, settings);
        var (problem, limit) = (site.Problem, task.Limit.Share(0.9));
        var relaxation = Relaxation.Of(problem, limit.Share(0.3));
        var bound = CoverCosts.RoundUp(relaxation.Bound, CoverCosts.Unit(problem.Costs));
        var tiling = Tiling.Names.Contains(name)
            ? new Tiling(site, name, settings.Shifts ?? PaperSettings.DefaultShifts, task.Seed, limit)
            : null;
        var solution = CoverMethods.Names.Contains(name)
            ? CoverMethods.Solve(name, problem, relaxation, task.Seed, limit)
            : CoverSolution.Of(problem, tiling?.Solve() ?? SpacedGreedy.Choose(site, task with { Limit = limit }), bound);

        Device[] devices = [.. solution.Columns.Select(column => site.Devices[column])];
        var shrunk = site.Samples.Exists(sample => sample.Pieces.Length > 0);
        var lpBound = Math.Round(relaxation.Bound, 3, MidpointRounding.ToZero);
        var figures = new PaperFigures(Math.Round(spacings.Grid, 6), shrunk, problem.Rows, problem.Columns, lpBound,
            MonteCarloShare.Of(task, devices))
        {
            OptimalOnSample = solution.Optimal,
            Tiles = tiling?.Tiles,
            OptimalTiles = tiling?.OptimalTiles,
        };

        // Every plan covers the sample points, so their bound is the site's if no place was left untried and no range shrunk.
        var triedAll = task.Mounts.Surfaces.All(surface => spacings.Places < 1.99 * surface.Step);
        return new PaperPlacement(devices, triedAll && !shrunk && solution.IsCover ? solution.LowerBound : 0, figures);
    }
}
