using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting;

/// <summary>A distance in metres from a wall, which is named by the side of the map that it is on.</summary>
internal sealed record WallDistance(string Wall, double Metres);

/// <summary>Where a device goes, in the terms of somebody on a ladder with a tape.</summary>
/// <param name="Surface">What it is fixed to.</param>
/// <param name="Height">Above the floor or the ground; null where there is neither.</param>
/// <param name="Walls">The nearest wall, and the nearest that runs across that one; none outside a room.</param>
internal sealed record MountingNote(string Surface, double? Height, IReadOnlyList<WallDistance> Walls)
{
    private const double Touching = 0.02;

    /// <summary>Two walls fix a point well only if the sine of their angle is at least this.</summary>
    private const double LeastSine = 0.5;

    private static readonly string[] Sides =
        ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

    public static MountingNote Of(PlanSurvey survey, Position position)
    {
        var at = position.At;
        var mount = survey.Site.Mounts.FirstOrDefault(
            mount => FlatPolygon.Nearest(mount.Corners.AsSpan(), at).DistanceTo(at) <= Touching);
        if (position.Room is null || survey.Scene.FindZone(position.Room)?.Room is not { Shape: var room })
        {
            var aboveGround = at.Z - survey.Site.Terrain?.Surface.HeightAt(at.XY);
            var support = aboveGround switch { null => "", > Touching => "mast", _ => "ground" };
            return new MountingNote(mount?.Id ?? support, aboveGround, []);
        }

        var surface = room.IsFlat ? "surface"
            : room.Ceiling - at.Z <= Touching ? "ceiling"
            : room.Footprint.DistanceToEdge(at.XY) <= Touching ? "wall"
            : at.Z - room.Floor <= Touching ? "floor"
            : "suspended";
        return new MountingNote(mount?.Id ?? surface, at.Z - room.Floor, WallsAround(room.Footprint, at.XY));
    }

    private static List<WallDistance> WallsAround(Footprint room, Point2 at)
    {
        // Best are the walls that a tape meets square on, without passing through another.
        bool IsSquareOn(Segment wall)
        {
            var (offset, tape) = (wall.Nearest(at) - at, new Segment(at, wall.Nearest(at)));
            return Math.Abs(offset.Dot(wall.Direction)) <= 1e-6 * wall.Length
                && !room.Edges.Any(other => tape.Meets(other) is > 1e-6 and < 1 - 1e-6);
        }

        var nearestFirst = room.Edges.OrderBy(wall => wall.DistanceTo(at)).ToList();
        var walls = nearestFirst.Where(IsSquareOn).Select(wall => (Wall: wall, Square: true))
            .Concat(nearestFirst.Select(wall => (Wall: wall, Square: false)));
        var first = walls.First();
        var across = walls.Where(other =>
            Math.Abs(other.Wall.Direction.Cross(first.Wall.Direction)) >= LeastSine * other.Wall.Length * first.Wall.Length);
        return [.. across.Take(1).Prepend(first).Select(each => Measure(each.Wall, each.Square, at))];
    }

    /// <summary>A wall that cannot be met square on is measured to its nearer corner.</summary>
    private static WallDistance Measure(Segment wall, bool square, Point2 at)
    {
        var corner = wall.From.DistanceTo(at) <= wall.To.DistanceTo(at) ? wall.From : wall.To;
        return square
            ? new WallDistance($"{SideOf(wall.Direction.Left * -1)} wall", wall.DistanceTo(at))
            : new WallDistance($"corner to the {SideOf(corner - at)}", corner.DistanceTo(at));
    }

    private static string SideOf(Point2 direction) =>
        Sides[((int)Math.Round(Math.Atan2(direction.Y, direction.X) / (Math.PI / 4)) + Sides.Length) % Sides.Length];
}
