using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Gateway.Monitoring.Views;

/// <summary>Answers for points and routes, proven from one snapshot on the thread that asks.</summary>
internal sealed class CoverageQueries(Snapshot snapshot, Layout layout)
{
    private const int HolesShown = 8;

    /// <summary>Where zones overlap, the worst of each kind is given.</summary>
    public PointAnswer At(Point3 point)
    {
        var answers = layout.Scene.ZonesAt(point).Select(zone => At(zone, point)).ToList();
        return answers.MaxBy(answer => (answer.State, -answer.Depth, answer.K)) is { } worst
            ? worst with { Heat = answers.Max(answer => answer.Heat) }
            : new PointAnswer(null, 0, 0, CoverageState.Blind, HeatLevel.Unknown, []);
    }

    public PathAnswer Along(IReadOnlyList<Point3> points)
    {
        List<PathLeg> legs = points.Count == 1 ? [Leg(points[0], points[0])] : [.. points.Zip(points.Skip(1), Leg)];
        return legs.Count == 0
            ? new PathAnswer(0, CoverageState.Blind, HeatLevel.Unknown, [])
            : new PathAnswer(legs.Min(leg => leg.Depth), legs.Max(leg => leg.State), legs.Max(leg => leg.Heat), legs);
    }

    public IReadOnlyList<Point3> HolesOf(string id)
    {
        if (layout.Scene.FindZone(id) is not { } zone || snapshot.Zones[zone.Index].Depth >= zone.K)
        {
            return [];
        }

        var holes = Proof.Holes(zone, layout.WatchersOf(zone, IsAwake), zone.K, HolesShown);
        return holes.ConvertAll(hole => hole.At.RoundedToMillimetres());
    }

    private bool IsAwake(int position) => snapshot.Positions[position].State == PositionState.Awake;

    private PointAnswer At(Zone zone, Point3 point)
    {
        List<string> watching =
        [
            .. layout.PositionsOf[zone.Index]
                .Where(position => layout.Watchers[position]!.Covers(zone, point) && IsAwake(position))
                .Select(position => snapshot.Positions[position].Id),
        ];
        var depth = watching.Count;
        var heat = ViewMaker.HeatOf(snapshot.Zones[zone.Index].Heat, depth);
        return new PointAnswer(zone.Id, zone.K, depth, LiveZone.StateOf(depth, zone.K), heat, watching);
    }

    private PathLeg Leg(Point3 from, Point3 to)
    {
        if (from == to)
        {
            var point = At(from);
            var hot = point.Heat >= HeatLevel.Warning ? point.Zone : null;
            return new PathLeg(from, to, point.Depth, point.State, point.Heat) { At = from, Zone = point.Zone, HeatZone = hot };
        }

        var box = Box.Around(from, to).Grown(TerrainZone.HeadHeight + 1);
        var near = layout.Scene.ZonesNear(box).SelectMany(zone => layout.PositionsOf[zone.Index]);
        List<Watcher> awake = [.. near.Distinct().Where(IsAwake).Select(position => layout.Watchers[position]!)];
        var stretches = Proof.Along(layout.Scene, awake, from, to);
        var worst = stretches.MaxBy(stretch => (StateOf(stretch), -stretch.Depth))!;
        var depth = stretches.Min(stretch => stretch.Depth);
        var hottest = stretches
            .Select(stretch => stretch.Zone)
            .OfType<Zone>()
            .Select(zone => snapshot.Zones[zone.Index])
            .Where(zone => zone.Heat >= HeatLevel.Warning)
            .MaxBy(zone => zone.Heat);
        return new PathLeg(from, to, depth, StateOf(worst), ViewMaker.HeatOf(hottest?.Heat ?? HeatLevel.Normal, depth))
        {
            At = worst.Worst.RoundedToMillimetres(),
            Zone = worst.Zone?.Id,
            HeatZone = hottest?.Id,
        };
    }

    private static CoverageState StateOf(Stretch stretch) => LiveZone.StateOf(stretch.Depth, stretch.Zone?.K ?? 0);
}
