using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement.Bounds;

/// <summary>
/// No sensor covers more of a floor, or of the terrain seen from above, than one disc, nor more of a room than one ball.
/// </summary>
internal static class AreaBound
{
    public static double Of(Part part, IEnumerable<Zone> zones) =>
        part.Surfaces.Count == 0
            ? 0
            : zones.Where(zone => zone.Target is null).Select(zone => Of(part, zone)).DefaultIfEmpty().Max();

    private static double Of(Part part, Zone zone)
    {
        var floor = zone.Bounds.Low.Z;
        var area = Enumerable
            .Range(0, zone.PatchCount)
            .SelectMany(zone.CellsOf)
            .Where(cell => zone.Room is null || cell.Bounds.Low.Z == floor)
            .Sum(cell => Math.Abs(cell.AreaVector.Z));
        var lacking =
            part.Task.Needs(zone) * area - part.InstalledOver(zone).Sum(watcher => Math.PI * Math.Pow(watcher.Type.Range, 2));

        double DiscOf(SensorType type, Surface surface)
        {
            var drop =
                zone.Room is null || type.Shape == RangeShape.Cylinder
                    ? 0
                    : Math.Max(0, surface.Bounds.Low.Z - Surface.Millimetre - floor);
            return Math.PI * Math.Max(1e-9, type.Range * type.Range - drop * drop);
        }

        var byDiscs =
            Math.Max(0, lacking) * part.Types.Min(type => type.Cost / part.Surfaces.Max(surface => DiscOf(type, surface)));
        return zone.Room is { Shape.IsFlat: false } && part.IsDeep ? Math.Max(byDiscs, ByBalls(part, zone)) : byDiscs;
    }

    private static double ByBalls(Part part, Zone zone)
    {
        double VolumeOf(SensorType type) =>
            Math.PI * type.Range * type.Range * (type.Shape == RangeShape.Cylinder ? zone.Bounds.Size.Z : 4 * type.Range / 3);

        var lacking = part.Task.Needs(zone) * zone.Measure - part.InstalledOver(zone).Sum(watcher => VolumeOf(watcher.Type));
        return Math.Max(0, lacking) * part.Types.Min(type => type.Cost / VolumeOf(type));
    }
}
