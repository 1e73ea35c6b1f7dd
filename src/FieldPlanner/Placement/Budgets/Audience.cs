using FieldKit.Planner.Checking;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Budgets;

/// <summary>Random points that stand for the zones, and what it is worth to have sensors over each.</summary>
internal sealed class Audience
{
    /// <summary>How much more a critical point is worth than the same share of another zone.</summary>
    private const double CriticalWorth = 1e6;

    /// <summary>The worth, beside 1 for reaching k, of getting toward k and of getting toward k + spare.</summary>
    private const double PartWorth = 0.3,
        SpareWorth = 0.01;

    private readonly List<(Zone Zone, Point3 At, double Weight, int Installed)> points = [];
    private readonly PlanIndex index;
    private readonly int spare;

    public Audience(PlacementTask task, int count)
    {
        var (random, zones) = (new Random(task.Seed), task.Scene.Zones.Where(zone => zone.K > 0 && zone.Measure > 0).ToList());
        var installed = task.Scene.WatchersByZone(task.Installed);
        (index, spare) = (new PlanIndex(task.Scene.Site.Sensors.Max(type => type.Range) / 2), task.Scene.Site.Spare);
        foreach (var (zone, share) in zones.Zip(ZoneShares.Of(zones)))
        {
            var own = zone.Target is { IsPoint: true } ? 1 : Math.Max(24, (int)(share * count));
            for (var i = 0; i < own; i++)
            {
                var at = zone.RandomPoint(random);
                index.Add(at, points.Count);
                points.Add(
                    (
                        zone,
                        at,
                        share / own * (zone.Critical ? CriticalWorth : 1),
                        installed[zone.Index].Count(watcher => watcher.Covers(zone, at))));
            }
        }
    }

    public int Count => points.Count;

    public int[] CoveredBy(Watcher watcher) =>
        [.. index.Near(watcher.At, watcher.Type.Range).Where(point => watcher.Covers(points[point].Zone, points[point].At))];

    /// <summary>What a point is worth with this many new sensors over it.</summary>
    public double Worth(int point, int added)
    {
        var (zone, _, weight, installed) = points[point];
        var depth = installed + added;
        var spares = Math.Min(depth - zone.K, spare) * SpareWorth / (zone.Critical ? CriticalWorth : 1) / Math.Max(1, spare);
        return weight * (depth < zone.K ? PartWorth * depth / zone.K : 1 + spares);
    }
}
