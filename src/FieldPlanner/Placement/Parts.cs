using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Sight;

namespace FieldKit.Planner.Placement;

/// <summary>Splits a task into parts that share no surface and whose devices cannot come too close.</summary>
internal static class Parts
{
    public static List<Part> Of(PlacementTask task)
    {
        var (scene, surfaces) = (task.Scene, task.Mounts.Surfaces);
        var installed = scene.WatchersByZone(task.Installed);
        var lacking = scene.Zones
            .AsParallel()
            .AsOrdered()
            .Select(zone => !Proof.Holds(zone, installed[zone.Index], task.Needs(zone)))
            .ToArray();

        // Zones come first in the numbering, then surfaces.
        var leaders = Enumerable.Range(0, scene.Zones.Length + surfaces.Count).ToArray();
        var numbers = new Dictionary<Surface, int>();
        for (var i = 0; i < surfaces.Count; i++)
        {
            foreach (var zone in ZonesServedBy(surfaces[i], task).Where(zone => lacking[zone.Index]))
            {
                numbers[surfaces[i]] = scene.Zones.Length + i;
                Join(leaders, zone.Index, scene.Zones.Length + i);
            }
        }

        foreach (var (surface, number) in numbers)
        {
            var near = task.Mounts.SurfacesNear(surface.Bounds.Grown(task.Mounts.Separation));
            foreach (var other in near.Where(other => numbers.ContainsKey(other) && MayClash(surface, other)))
            {
                Join(leaders, number, numbers[other]);
            }
        }

        var surfacesOf = numbers.OrderBy(pair => pair.Value).ToLookup(pair => Leader(leaders, pair.Value), pair => pair.Key);
        return
        [
            .. scene.Zones
                .Where(zone => lacking[zone.Index])
                .GroupBy(zone => Leader(leaders, zone.Index))
                .Select(group => new Part(task, group.Select(zone => (zone, installed[zone.Index])), [.. surfacesOf[group.Key]])),
        ];
    }

    /// <summary>Every zone that a sensor on the surface could see, and perhaps more.</summary>
    private static IEnumerable<Zone> ZonesServedBy(Surface surface, PlacementTask task)
    {
        var (scene, reach) = (task.Scene, task.ReachOf(surface.Bounds));
        var near = scene.ZonesNear(reach);
        if (surface.Room is null || task.UsefulTypes().Any(type => type.ThroughWalls))
        {
            return near;
        }

        var inSight = scene.Surroundings.RoomsInSightOf(scene.ZoneOf(surface.Room).Index, reach).ToList();
        return near.Where(zone =>
            zone.Room is not null
                ? inSight.Contains(zone.Index)
                : !scene.Site.Openings.IsEmpty || zone.Bounds.Touches(surface.Room.Shape.Bounds.Grown(Surroundings.Fit)));
    }

    private static bool MayClash(Surface one, Surface other)
    {
        var (oneIsPoint, otherIsPoint) = (double.IsInfinity(one.Step), double.IsInfinity(other.Step));
        return ReferenceEquals(one.Room, other.Room) && !(oneIsPoint && otherIsPoint)
            || ((oneIsPoint || otherIsPoint) && one.Bounds.Grown(2 * Surroundings.Fit).Touches(other.Bounds));
    }

    private static void Join(int[] leaders, int one, int other) => leaders[Leader(leaders, other)] = Leader(leaders, one);

    private static int Leader(int[] leaders, int member)
    {
        while (leaders[member] != member)
        {
            leaders[member] = leaders[leaders[member]];
            member = leaders[member];
        }

        return member;
    }
}
