using System.Collections.Immutable;

namespace FieldKit.Shared.Geometry;

/// <summary>A simple polygon with holes. Rings may turn either way and do not repeat their first corner.</summary>
internal sealed class Footprint
{
    public Footprint(ImmutableArray<Point2> outline, ImmutableArray<ImmutableArray<Point2>> holes = default)
    {
        Outline = outline;
        Holes = holes.IsDefault ? [] : holes;
        Edges = [.. EdgesOf(outline, anticlockwise: true), .. Holes.SelectMany(hole => EdgesOf(hole, anticlockwise: false))];
        Low = new Point2(outline.Min(corner => corner.X), outline.Min(corner => corner.Y));
        High = new Point2(outline.Max(corner => corner.X), outline.Max(corner => corner.Y));
        Area = Math.Abs(SignedArea(outline)) - Holes.Sum(hole => Math.Abs(SignedArea(hole)));
        IsConvex = Holes.IsEmpty && Edges.Select((edge, i) => edge.Direction.Cross(Edges[(i + 1) % Edges.Length].Direction))
            .All(turn => turn >= -1e-12);
    }

    public ImmutableArray<Point2> Outline { get; }

    public ImmutableArray<ImmutableArray<Point2>> Holes { get; }

    /// <summary>The edges of all rings, each with the inside on its left.</summary>
    public ImmutableArray<Segment> Edges { get; }

    public Point2 Low { get; }

    public Point2 High { get; }

    public double Area { get; }

    public bool IsConvex { get; }

    /// <summary>Whether it is an axis-aligned rectangle.</summary>
    public bool IsBox => Holes.IsEmpty && Outline.Length == 4
        && Edges.All(edge => edge.From.X == edge.To.X || edge.From.Y == edge.To.Y);

    public static Footprint OfBox(double x0, double y0, double x1, double y1) =>
        new([new(x0, y0), new(x1, y0), new(x1, y1), new(x0, y1)]);

    /// <summary>Positive for an anticlockwise ring.</summary>
    public static double SignedArea(IReadOnlyList<Point2> ring)
    {
        var twice = 0.0;
        for (var i = 2; i < ring.Count; i++)
        {
            twice += (ring[i - 1] - ring[0]).Cross(ring[i] - ring[0]);
        }

        return twice / 2;
    }

    /// <summary>A positive margin grows the footprint, a negative one shrinks it. At zero the boundary is inside.</summary>
    public bool Contains(Point2 point, double margin = 0)
    {
        if (point.X < Low.X - margin || point.X > High.X + margin || point.Y < Low.Y - margin || point.Y > High.Y + margin)
        {
            return false;
        }

        return Encloses(point)
            ? margin >= 0 || DistanceToEdge(point) >= -margin
            : margin >= 0 && DistanceToEdge(point) <= margin;
    }

    public double DistanceToEdge(Point2 point) => NearestEdge(point).DistanceTo(point);

    public Segment NearestEdge(Point2 point)
    {
        var (nearest, least) = (Edges[0], double.PositiveInfinity);
        foreach (var edge in Edges)
        {
            var offset = edge.Nearest(point) - point;
            if (offset.Dot(offset) < least)
            {
                (nearest, least) = (edge, offset.Dot(offset));
            }
        }

        return nearest;
    }

    private static IEnumerable<Segment> EdgesOf(ImmutableArray<Point2> ring, bool anticlockwise)
    {
        var corners = SignedArea(ring) >= 0 == anticlockwise ? ring : [.. ring.Reverse()];
        return corners.Select((corner, i) => new Segment(corner, corners[(i + 1) % corners.Length]))
            .Where(edge => edge.From != edge.To);
    }

    private bool Encloses(Point2 point)
    {
        var inside = false;
        foreach (var (a, b) in Edges)
        {
            if (a.Y > point.Y != b.Y > point.Y && point.X < a.X + (point.Y - a.Y) * (b.X - a.X) / (b.Y - a.Y))
            {
                inside = !inside;
            }
        }

        return inside;
    }
}
