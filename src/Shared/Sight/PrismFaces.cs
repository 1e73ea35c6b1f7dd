using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sight;

/// <summary>The faces of rooms, openings and obstacles, each free on the prism's inside.</summary>
internal static class PrismFaces
{
    /// <summary>Metres of gap that still count as touching.</summary>
    public const double Touch = 4 * Cell.OnPlane;

    public static Face[] Closed(Prism shape) => Build(shape, [], (_, _, _) => false);

    /// <summary>A wall is absent where an opening holds it, even only from one side.</summary>
    public static Face[] OfRoom(Prism room, IReadOnlyList<Prism> openings) =>
        Build(room, openings, (opening, onWall, _) => opening.Footprint.Contains(onWall, Touch));

    /// <summary>An opening has jambs, a sill and a lintel wherever it does not lead into another space.</summary>
    public static Face[] OfOpening(Prism opening, IReadOnlyList<Prism> spaces) =>
        Build(opening, spaces, (space, onWall, outward) => space.Footprint.Contains(onWall + outward * Touch));

    private static Face[] Build(Prism shape, IReadOnlyList<Prism> others, Func<Prism, Point2, Point2, bool> opens) =>
        [
            .. shape.Footprint.Edges.SelectMany(edge => Wall(shape, edge, others, opens)),
            .. Level(shape, shape.Floor, inward: 1, others),
            .. Level(shape, shape.Ceiling, inward: -1, others),
        ];

    private static IEnumerable<Face> Wall(
        Prism shape,
        Segment edge,
        IReadOnlyList<Prism> others,
        Func<Prism, Point2, Point2, bool> opens)
    {
        var plane = Plane.On(edge);
        var extent = Box.Around(edge.From.At(shape.Floor), edge.To.At(shape.Ceiling)).Grown(Touch);
        var near = others.Where(other => other.Bounds.Touches(extent)).OrderBy(other => other.Floor).ToList();
        var cuts = near.SelectMany(other => other.Footprint.Edges).SelectMany(other => Cuts(edge, other));
        double[] shares = [0, .. cuts.Where(share => share is > 0 and < 1).Distinct().Order(), 1];
        for (var i = 1; i < shares.Length; i++)
        {
            var piece = new Segment(edge.At(shares[i - 1]), i == shares.Length - 1 ? edge.To : edge.At(shares[i]));
            if (piece.Length < Cell.OnPlane)
            {
                continue;
            }

            var bottom = shape.Floor;
            foreach (var gap in near.Where(other => opens(other, piece.At(0.5), plane.Normal.XY * -1)))
            {
                if (Math.Min(gap.Floor, shape.Ceiling) > bottom + Cell.OnPlane)
                {
                    yield return Face.Upright(piece, plane, bottom, Math.Min(gap.Floor, shape.Ceiling));
                }

                bottom = Math.Max(bottom, gap.Ceiling);
            }

            if (shape.Ceiling > bottom + Cell.OnPlane)
            {
                yield return Face.Upright(piece, plane, bottom, shape.Ceiling);
            }
        }
    }

    /// <summary>Where along the edge the other one crosses it or ends on it.</summary>
    private static IEnumerable<double> Cuts(Segment edge, Segment other)
    {
        if (edge.Meets(other) is { } crossing)
        {
            yield return crossing;
        }

        if (edge.DistanceTo(other.From) <= Touch)
        {
            yield return (other.From - edge.From).Dot(edge.Direction) / edge.Direction.Dot(edge.Direction);
        }
    }

    /// <summary>A floor or ceiling is absent only where the other prism goes on beyond it: a door leaves the floor.</summary>
    private static IEnumerable<Face> Level(Prism shape, double z, int inward, IReadOnlyList<Prism> others)
    {
        var beyond = z - inward * Touch;
        var gaps = others
            .Where(other =>
                (other.Floor <= beyond && beyond <= other.Ceiling) || (other.IsFlat && Math.Abs(other.Floor - z) <= Touch))
            .Select(other => new Prism(other.Footprint, z, z));
        var plane = new Plane(new Point3(0, 0, inward), inward * z);
        return Partition.Of(new Prism(shape.Footprint, z, z), [.. gaps]).Select(piece => new Face(piece, plane));
    }
}
