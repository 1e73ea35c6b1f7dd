using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Grid;

/// <summary>Points for which the site allows too few sensors.</summary>
internal sealed class Flaws(double range)
{
    private readonly List<(Zone Zone, Point3 At)> points = [];
    private readonly PlanIndex index = new(range / 2);
    private readonly HashSet<Zone> zones = [];

    public bool Any => zones.Count > 0;

    public bool AreIn(Zone zone) => zones.Contains(zone);

    public void Add(Zone zone, Point3 at)
    {
        index.Add(at, points.Count);
        points.Add((zone, at));
        zones.Add(zone);
    }

    public bool IsNear(Zone zone, Point3 at, double distance) =>
        AreIn(zone) && index.Near(at, distance).Exists(i => points[i].Zone == zone && points[i].At.DistanceTo(at) <= distance);
}
