using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Testing;

/// <summary>Coverage of single points, by following the line of sight. It shares no logic with the proof.</summary>
internal static class BruteForce
{
    private const double Hair = 1e-7;

    public static int Depth(Site site, Room? room, Point3 point) =>
        site.Positions.Count(position => position is { Role: Role.Sensor, Failed: false } && Covers(site, position, room, point));

    private static bool Covers(Site site, Position position, Room? room, Point3 point)
    {
        var type = site.TypeOf(position);
        var distance = type.Shape == RangeShape.Cylinder ? position.At.XY.DistanceTo(point.XY) : position.At.DistanceTo(point);
        return distance <= type.Range + Hair
            && (type.ThroughWalls || (Sees(site, position, room, point) && IsOverground(site, position.At, point)));
    }

    /// <summary>Keeps the set of spaces that the line may rightly be in, from one crossing to the next.</summary>
    private static bool Sees(Site site, Position position, Room? room, Point3 point)
    {
        var rooms = site.Rooms.Select(each => each.Shape).ToList();
        double[] cuts =
        [
            0,
            .. rooms
                .Concat(site.Openings)
                .Concat(site.Obstacles)
                .SelectMany(shape => Crossings(shape, position.At, point))
                .Order(),
            1,
        ];
        var within = site.Rooms.Where(each => each.Id == position.Room).Select(each => each.Shape).ToHashSet();
        foreach (var share in cuts.Zip(cuts[1..], (start, end) => new[] { start, (start + end) / 2 })
                .SelectMany(pair => pair)
                .Append(1))
        {
            var at = position.At.Toward(point, share);
            if (site.Obstacles.Any(solid => Blocks(solid, at, room)))
            {
                return false;
            }

            var open = site.Openings.Where(opening => opening.Contains(at, Hair)).ToList();
            within.RemoveWhere(space => !space.Contains(at, Hair));
            if (open.Count > 0 && (within.Count > 0 || share == 0))
            {
                within.UnionWith(open.Concat(rooms.Where(space => space.Contains(at, Hair))));
            }
        }

        return site.Rooms.IsEmpty || (room is null ? within.Count > 0 : within.Contains(room.Shape));
    }

    private static bool Blocks(Prism solid, Point3 at, Room? room) =>
        room is { Shape.IsFlat: true } ? solid.Contains(at) && solid.Footprint.Contains(at.XY, -Hair) : solid.Contains(at, -Hair);

    private static IEnumerable<double> Crossings(Prism shape, Point3 from, Point3 to) =>
        shape.Footprint
            .Edges.Select(edge => new Segment(from.XY, to.XY).Meets(edge) ?? 0)
            .Append((shape.Floor - from.Z) / (to.Z - from.Z))
            .Append((shape.Ceiling - from.Z) / (to.Z - from.Z))
            .Where(share => share is > 0 and < 1);

    private static bool IsOverground(Site site, Point3 from, Point3 to) =>
        site.Terrain is not { LineOfSight: true } terrain
        || Enumerable
            .Range(1, 399)
            .Select(step => from.Toward(to, step / 400.0))
            .All(at => !(terrain.Surface.HeightAt(at.XY) > at.Z + 1e-4));
}
