using FieldKit.Planner.Mounts;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Checking;

/// <summary>Says why no plan can mend a hole.</summary>
internal static class HoleReasons
{
    /// <summary>Null if some plan may mend it.</summary>
    public static string? Of(PlacementTask task, Hole hole)
    {
        var (zone, site) = (hole.Zone, task.Scene.Site);
        var lacks = hole.Needs - task.Installed.Count(watcher => watcher.Covers(zone, hole.At));
        var surfaces = task.Mounts.SurfacesNear(task.ReachOf(Box.Around(hole.At)));
        var fit = Menders.FitTogether(task.Mounts, Menders.Of(task, surfaces, zone, Cell.At(hole.At), lacks), lacks);
        if (fit >= lacks)
        {
            return null;
        }

        if (fit > 0)
        {
            return $"the places that reach it hold {fit} more {(fit == 1 ? "sensor" : "sensors")}, and it needs {lacks} more";
        }

        var range = site.Sensors.Max(type => type.Range);
        if (zone.Room is null
            && !site.Rooms.IsEmpty
            && task.Scene.RoomsAt(hole.At, 1e-6).Count == 0
            && !site.Sensors.Any(type => type.ThroughWalls))
        {
            return "it lies outside every room, and on a site with rooms sight stays inside them";
        }

        if (zone.Room is { Shape: var shape }
            && site.Mounting.Surfaces == Surfaces.Ceiling
            && shape.Ceiling - hole.At.Z > range
            && site.Sensors.All(type => type.Shape == RangeShape.Sphere))
        {
            return $"the floor of {zone.Id} is {shape.Height:0.###} m below its ceiling and the longest range is {range:0.###} m";
        }

        var inRoom = task.Mounts
            .SurfacesNear(zone.Bounds.Grown(Surface.Millimetre))
            .Where(surface => zone.Room is not null && ReferenceEquals(surface.Room, zone.Room));
        var nearest =
            zone.Room is null || site.Sensors.Any(type => type.ThroughWalls)
                ? task.Mounts.Nearest(hole.At)
                : inRoom
                    .SelectMany(surface => PlacesNear(surface, hole.At))
                    .Select(place => (Place?)place)
                    .MinBy(place => place!.Value.At.DistanceTo(hole.At));
        if (nearest is not { At: var at })
        {
            return $"the mounting rules leave no free place for a sensor{(zone.Room is null ? "" : $" in {zone.Id}")}";
        }

        var away = Math.Ceiling(at.DistanceTo(hole.At) * 1000 - 1e-6) / 1000;
        return site.Sensors.Any(type => new Watcher(task.Scene, at, type, null).Power(hole.At) <= 0)
            ? "it is hidden from every free place for a sensor within range"
            : $"the nearest free place for a sensor is {away:0.###} m away and the longest range is {range:0.###} m";
    }

    private static IEnumerable<Place> PlacesNear(Surface surface, Point3 point) =>
        surface.Nearest(point) is { } place ? [place] : surface.Places(Math.Max(0.05, surface.Bounds.Size.Length / 40));
}
