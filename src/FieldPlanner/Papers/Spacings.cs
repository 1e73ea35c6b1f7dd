using FieldKit.Planner.Placement;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Papers;

/// <summary>How finely a paper's method samples a site.</summary>
/// <param name="Grid">Metres between sample points.</param>
/// <param name="Places">Metres between candidate places on a surface.</param>
internal sealed record Spacings(double Grid, double Places)
{
    // A problem at these limits takes about 2 GB. A grid that was not given stays well below them.
    private const double MostPoints = 2_000_000;
    private const double MostCandidates = 1_000_000;
    private const double MostPairs = 100_000_000;
    private const double ComfortableLoad = 0.2;

    /// <summary>Andersen's ratios: a grid of a fifth of the range, and places at most half a range apart.</summary>
    public static Spacings For(PlacementTask task, double? grid)
    {
        var range = task.Scene.Site.Sensors.Min(type => type.Range);
        var spacings = new Spacings(grid ?? range / 5, Math.Clamp(grid ?? 0, range / 5, range / 2));
        for (var attempt = 0; attempt < 40 && spacings.Load(task) > ComfortableLoad; attempt++)
        {
            spacings = grid is null
                ? new Spacings(spacings.Grid * 1.2, spacings.Places * 1.2)
                : spacings with { Places = Math.Min(range / 2, spacings.Places * 1.2) };
        }

        return spacings.Load(task) <= 1 ? spacings : throw TooFine(spacings.Grid);
    }

    public static void CheckPairs(long pairs, double grid)
    {
        if (pairs > MostPairs)
        {
            throw TooFine(grid);
        }
    }

    private static InputException TooFine(double grid) =>
        new("--grid", $"a grid of {grid:0.###} m is too fine for this site: the limits are "
            + $"{MostPoints:N0} points, {MostCandidates:N0} candidates and {MostPairs:N0} pairs of the two; give a larger one");

    /// <summary>An estimate of the problem's size as a share of the limits.</summary>
    private double Load(PlacementTask task)
    {
        var (site, points, candidates, pairs) = (task.Scene.Site, task.Scene.Zones.Sum(PointsIn), 0.0, 0.0);
        var largest = task.Scene.Zones.MaxBy(PointsIn);
        foreach (var surface in task.Mounts.Surfaces)
        {
            var zone = surface.Room is null ? largest : task.Scene.ZoneOf(surface.Room);
            foreach (var type in site.Sensors)
            {
                candidates += surface.CountAt(Places);
                pairs += zone is null
                    ? 0
                    : surface.CountAt(Places) * Math.Min(PointsIn(zone), PointsIn(Extent(zone), 1.7 * type.Range));
            }
        }

        return Math.Max(points / MostPoints, Math.Max(candidates / MostCandidates, pairs / MostPairs));
    }

    private static Point3 Extent(Zone zone) => zone is { Room: null, Target: null }
        ? zone.Bounds.Size with { Z = 0 }
        : zone.Bounds.Size;

    private double PointsIn(Zone zone) => zone.Target is null
        ? PointsIn(Extent(zone), double.PositiveInfinity)
        : (zone.Target.IsPoint ? 0 : zone.Measure / (Grid * Grid)) + (2 * zone.Bounds.Size.Length / Grid) + 1;

    private double PointsIn(Point3 size, double mostSide) =>
        PointsAlong(size.X, mostSide) * PointsAlong(size.Y, mostSide) * PointsAlong(size.Z, mostSide);

    private double PointsAlong(double side, double mostSide) => (Math.Min(side, mostSide) / Grid) + 1;
}
