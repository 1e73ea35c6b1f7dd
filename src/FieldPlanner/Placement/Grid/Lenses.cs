using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement.Grid;

/// <summary>
/// Places that a grid would miss. Each point target's range cuts a disc from a flat mount; every region where discs
/// overlap, however thin, has a corner where two circles cross or a circle crosses an edge, or else holds a centre.
/// </summary>
internal static class Lenses
{
    /// <summary>
    /// Pairs of discs tried on one polygon. Past it only those that overlap least are tried: a grid finds the rest.
    /// </summary>
    private const int MostPairs = 20_000;

    /// <summary>Metres taken off the radii, so that rounding to millimetres stays inside both.</summary>
    private const double Inset = 0.0009;

    public static IEnumerable<Device> Of(Part part)
    {
        var targets = part.Zones
            .Where(zone => zone.Target is not null)
            .SelectMany(zone => zone.Target!.Corners)
            .Distinct()
            .ToList();
        var tree = new BoxTree(targets.Count, i => Box.Around(targets[i]));
        return from surface in targets.Count == 0 ? [] : part.Surfaces
               where surface.Step == 0 && surface is not GroundSurface
               from polygon in surface.Cells()
               where polygon.Height == 0 && polygon.Measure > 0
               from type in part.Types
               from point in Corners(polygon, type, tree.Touching(part.Task.ReachOf(polygon.Bounds)).ConvertAll(i => targets[i]))
               let place = surface.Nearest(point)
               where place is not null
               select new Device(place.Value, type);
    }

    private static IEnumerable<Point3> Corners(Cell polygon, SensorType type, List<Point3> targets)
    {
        var ring = polygon.Ring.ToArray();
        var plane = Plane.Through(ring[0], polygon.AreaVector);
        var discs = targets
            .Select(target =>
                (
                    Centre: target - plane.Normal * plane.HeightOf(target),
                    Off: type.Shape == RangeShape.Cylinder && plane.IsHorizontal ? 0 : plane.HeightOf(target)))
            .Where(disc => Math.Abs(disc.Off) <= type.Range + 1e-6)
            .Select(disc => (disc.Centre, Radius: Math.Sqrt(Math.Max(0, type.Range * type.Range - disc.Off * disc.Off)) - Inset))
            .ToList();
        for (var i = 0; i < discs.Count; i++)
        {
            var (centre, radius) = discs[i];
            var others = discs
                .Skip(i + 1)
                .Where(other => other.Centre.DistanceTo(centre) <= radius + other.Radius + 4 * Inset)
                .OrderByDescending(other => other.Centre.DistanceTo(centre))
                .Take(Math.Max(8, MostPairs / discs.Count));
            var crossings = others
                .SelectMany(other => Crossings(centre, radius, other.Centre, other.Radius, plane.Normal))
                .Where(point => FlatPolygon.Nearest(ring, point).DistanceTo(point) < Surface.Millimetre);
            var onEdges = ring.SelectMany((corner, j) => Crossings(centre, radius, corner, ring[(j + 1) % ring.Length]));
            foreach (var point in crossings.Concat(onEdges).Append(FlatPolygon.Nearest(ring, centre)))
            {
                yield return point;
            }
        }
    }

    /// <summary>Circles that only just miss give the point between them.</summary>
    private static Point3[] Crossings(Point3 one, double radius, Point3 other, double otherRadius, Point3 normal)
    {
        var distance = one.DistanceTo(other);
        if (distance <= Math.Abs(radius - otherRadius))
        {
            return [];
        }

        var along = (distance * distance + radius * radius - otherRadius * otherRadius) / (2 * distance);
        var middle = one.Toward(other, along / distance);
        var across = normal.Cross(other - one) * (Math.Sqrt(Math.Max(0, radius * radius - along * along)) / distance);
        return [middle + across, middle - across];
    }

    private static IEnumerable<Point3> Crossings(Point3 centre, double radius, Point3 start, Point3 end)
    {
        var length = start.DistanceTo(end);
        var foot = (centre - start).Dot(end - start) / (length * length);
        var off = start.Toward(end, foot).DistanceTo(centre);
        var half = Math.Sqrt(radius * radius - off * off) / length;
        return new[] { foot - half, foot + half }
            .Where(share => share is >= 0 and <= 1)
            .Select(share => start.Toward(end, share));
    }
}
