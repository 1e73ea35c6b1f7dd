using FieldKit.Planner.Mounts;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Papers;

/// <summary>
/// Wu and Wang's reductions to points on both sides. Among point mounts, a flat target is cut into divisions (DLCT).
/// A flat mount is cut into divisions by the target points (CLDT), which for a continuous target are the
/// centres of cubes, at a shrunk range (CLCT).
/// </summary>
internal static class Divisions
{
    // The divisions grow as the square of the circles. These arcs are ample for the paper's sizes.
    private const int MostTargetArcs = 400_000;
    private const int MostMountArcs = 30_000;
    private const int LeastArcsPerCircle = 2;

    /// <summary>The share of a line left free at each end, so that rounding to millimetres stays in the division.</summary>
    private const double EndMargin = 0.05;

    public static SampledSite Reduce(PlacementTask task, Spacings spacings)
    {
        var zones = task.Scene.Zones.Where(zone => task.Needs(zone) > 0).ToList();
        if (task.Mounts.Surfaces.All(surface => surface.Step > 0))
        {
            var candidates = SampledSite.EveryTypeAt(task, task.Mounts.Places(spacings.Places)).ToList();
            return new SampledSite(task, OfTargets(task, zones, candidates, spacings.Grid), candidates, spacings.Grid);
        }

        var centres = zones.SelectMany(zone => SampleGrid.Centres(zone, spacings.Grid));
        var samples = SampledSite.StillShort(task, centres).Select(pair => pair.Sample).ToList();
        return new SampledSite(task, samples, OfMounts(task, samples, spacings.Places), spacings.Grid);
    }

    /// <summary>
    /// The cubes' edge when none is given. The paper shrinks the range by all that the worst placed target point can
    /// spare, which leaves that point one place; half of it leaves room for k.
    /// </summary>
    public static double CubeEdge(PlacementTask task, double grid)
    {
        var longest = task.Scene.Site.Sensors.MaxBy(type => type.Range)!;
        double Distance(Point3 offset) => longest.Shape == RangeShape.Cylinder ? offset.XY.Length : offset.Length;
        double SpareAt(Point3 point) => task.Mounts.Nearest(point) is { } place ? longest.Range - Distance(place.At - point) : 0;
        var spare = task.Scene.Zones.Where(zone => zone.Target is { IsPoint: false })
            .SelectMany(zone => zone.Samples(2 * grid))
            .Select(cell => SpareAt(cell.Centre))
            .Where(left => left > 0);
        return Math.Clamp(spare.Append(double.MaxValue).Min() / Math.Sqrt(3), grid / 4, grid);
    }

    private static bool IsFlat(Cell cell) => cell.Height == 0 && cell.Measure > 1e-9;

    private static IEnumerable<Sample> OfTargets(PlacementTask task, List<Zone> zones, List<Device> candidates, double grid)
    {
        var flat = zones.ToLookup(zone => zone.Target is { IsPoint: false } || zone.Room is { Shape.IsFlat: true });
        var watchers = task.Scene.WatchersByZone([.. task.Installed, .. candidates.Select(device => device.In(task.Scene))]);
        var cuts = new List<(Zone Zone, Arrangement Circles)>();
        var pieces = from zone in flat[true] from cell in SampleGrid.CellsOf(zone) where IsFlat(cell) select (zone, cell);
        foreach (var (zone, cell) in pieces)
        {
            var circles = new Arrangement(cell.Ring);
            watchers[zone.Index].ForEach(watcher =>
                circles.Add(watcher.At, watcher.Type.Range, watcher.Type.Shape == RangeShape.Cylinder));
            cuts.Add((zone, circles));
        }

        var arcs = ArcsPerCircle(MostTargetArcs, cuts.Select(cut => cut.Circles));
        return cuts.SelectMany(cut =>
            cut.Circles.Chords(arcs).Select(chord => Sample.Point(cut.Zone, chord.From.Toward(chord.To, 0.5))))
            .Concat(flat[false].SelectMany(zone => SampleGrid.Centres(zone, grid)));
    }

    /// <summary>
    /// k points along a line through each division. The ground, a volume and a lattice have no circles, and keep their
    /// places.
    /// </summary>
    private static IEnumerable<Device> OfMounts(PlacementTask task, List<Sample> samples, double spacing)
    {
        var flat = task.Mounts.Surfaces
            .ToLookup(surface => surface is { Step: 0 } and not GroundSurface && surface.Cells().All(IsFlat));
        var near = new BoxTree(samples.Count, index => Box.Around(samples[index].At));
        var cuts = new List<(Surface Surface, SensorType Type, Arrangement Circles)>();
        var pieces =
            from surface in flat[true]
            from cell in surface.Cells()
            from type in task.Scene.Site.Sensors
            select (surface, cell, type);
        foreach (var (surface, cell, type) in pieces)
        {
            var isCylinder = type.Shape == RangeShape.Cylinder;
            var reach = cell.Bounds.Grown(new Point3(type.Range, type.Range, isCylinder ? double.MaxValue : type.Range));
            var circles = new Arrangement(cell.Ring);
            var inSight = near.Touching(reach).Select(index => samples[index])
                .Where(sample => type.ThroughWalls || surface.Room is null || sample.Zone.Room is null
                    || sample.Zone.Room == surface.Room);
            inSight.ToList().ForEach(sample => circles.Add(sample.At, sample.RangeOf(type), isCylinder));
            cuts.Add((surface, type, circles));
        }

        var k = samples.Select(sample => task.Needs(sample.Zone)).Append(1).Max();
        var arcs = ArcsPerCircle(MostMountArcs / k, cuts.Select(cut => cut.Circles));
        var inDivisions =
            from cut in cuts
            from chord in cut.Circles.Chords(arcs)
            from step in Enumerable.Range(0, k)
            let share = k == 1 ? 0.5 : EndMargin + ((1 - (2 * EndMargin)) * step / (k - 1))
            let place = cut.Surface.Nearest(chord.From.Toward(chord.To, share))
            where place is not null
            select new Device(place.Value, cut.Type);
        return inDivisions.Concat(SampledSite.EveryTypeAt(task, flat[false].SelectMany(surface => surface.Places(spacing))))
            .Distinct();
    }

    private static int ArcsPerCircle(int most, IEnumerable<Arrangement> all) =>
        Math.Max(LeastArcsPerCircle, most / Math.Max(1, all.Sum(arrangement => arrangement.Circles)));
}
