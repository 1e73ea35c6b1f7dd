using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Papers;

/// <summary>
/// The divisions into which circles cut a convex polygon (Wu and Wang). Those inside the same circles count as one.
/// </summary>
internal sealed class Arrangement
{
    /// <summary>Metres below which a division is taken for rounding error.</summary>
    private const double Thinnest = 1e-7;

    private readonly (Point3 Origin, Point3 Along, Point3 Across, Point3 Normal) frame;
    private readonly Footprint outline;
    private readonly List<Circle> circles = [];
    private readonly Random keys = new(0);

    /// <summary>Takes the corners of a flat convex polygon.</summary>
    public Arrangement(ReadOnlySpan<Point3> ring)
    {
        var origin = ring[0];
        var (normal, farthest) = (FlatPolygon.Normal(ring), ring.ToArray().MaxBy(origin.DistanceTo) - origin);
        var along = farthest * (1 / farthest.Length);
        frame = (origin, along, normal.Cross(along), normal);
        outline = new Footprint([.. ring.ToArray().Select(InPlane)]);
    }

    public int Circles => circles.Count;

    /// <summary>
    /// Adds the circle in which a sphere meets the plane, if it crosses the polygon. On a level plane a cylinder keeps
    /// its radius.
    /// </summary>
    public void Add(Point3 centre, double radius, bool isCylinder)
    {
        var height = isCylinder && Math.Abs(frame.Normal.Z) > 1 - 1e-9 ? 0 : (centre - frame.Origin).Dot(frame.Normal);
        var circle = new Circle(InPlane(centre), Math.Sqrt((radius * radius) - (height * height)), keys.NextInt64());
        if (radius > Math.Abs(height) && outline.Contains(circle.Centre, circle.Radius) && !outline.Outline.All(circle.Holds))
        {
            circles.Add(circle);
        }
    }

    /// <summary>
    /// A long line through each division. Every division has an arc on its border, so a line from the middle of each
    /// arc, to either side and as far as the next border, finds them all.
    /// </summary>
    /// <param name="mostArcs">For each circle. Past that, evenly chosen arcs stand for the rest, and small divisions
    /// are missed.</param>
    public List<(Point3 From, Point3 To)> Chords(int mostArcs)
    {
        var found = new List<(long Key, Segment Chord)>[circles.Count];
        Parallel.For(0, circles.Count, index => found[index] = ChordsFrom(circles[index], mostArcs));
        var chords = found.SelectMany(list => list)
            .GroupBy(pair => pair.Key, pair => pair.Chord)
            .Select(same => same.MaxBy(chord => chord.Length))
            .DefaultIfEmpty(Across());
        return [.. chords.AsParallel().AsOrdered().Select(Lengthened).Select(chord => (InSpace(chord.From), InSpace(chord.To)))];
    }

    /// <summary>From the first corner to the opposite corner or side: the line of a polygon that no circle cuts.</summary>
    private Segment Across()
    {
        var corners = outline.Outline;
        return new Segment(corners[0], (corners[corners.Length / 2] + corners[(corners.Length + 1) / 2]) * 0.5);
    }

    /// <summary>
    /// The longest line through its middle: itself, one at a right angle as in a lens, or one along a narrow polygon.
    /// </summary>
    private Segment Lengthened(Segment chord)
    {
        var middle = chord.At(0.5);
        Point2[] directions = [chord.Direction.Left, outline.Edges.MaxBy(edge => edge.Length).Direction];
        Segment Line(Point2 unit) =>
            new(middle - (unit * ToBorder(middle, unit * -1, circles)), middle + (unit * ToBorder(middle, unit, circles)));
        return directions.Select(direction => Line(direction * (1 / direction.Length))).Append(chord).MaxBy(line => line.Length);
    }

    private List<(long Key, Segment Chord)> ChordsFrom(Circle circle, int mostArcs)
    {
        // A line outward is cut at one radius, so only circles this near can matter.
        var near = circles.FindAll(other => other.Centre.DistanceTo(circle.Centre) <= (2 * circle.Radius) + other.Radius);
        var cuts = near.SelectMany(circle.Crossings).Concat(outline.Edges.SelectMany(circle.Crossings))
            .Select(angle => Math.IEEERemainder(angle, Math.Tau)).DefaultIfEmpty().Order().ToList();
        var middles = cuts.Select((cut, index) => (cut + (index + 1 < cuts.Count ? cuts[index + 1] : cuts[0] + Math.Tau)) / 2)
            .Select(angle => new Point2(Math.Cos(angle), Math.Sin(angle)))
            .Where(outward => outline.Contains(circle.Centre + (outward * circle.Radius)))
            .ToList();
        var chords = new List<(long, Segment)>();
        var arcs = Math.Min(middles.Count, mostArcs);
        foreach (var outward in Enumerable.Range(0, arcs).Select(arc => middles[(int)((long)arc * middles.Count / arcs)]))
        {
            var start = circle.Centre + (outward * circle.Radius);
            foreach (var (direction, most) in new[] { (outward, circle.Radius), (outward * -1, 2 * circle.Radius) })
            {
                var chord = new Segment(start, start + (direction * Math.Min(most, ToBorder(start, direction, near))));
                if (chord.Length > Thinnest)
                {
                    var middle = chord.At(0.5);
                    chords.Add((near.Aggregate(0L, (key, other) => other.Holds(middle) ? key ^ other.Key : key), chord));
                }
            }
        }

        return chords;
    }

    private double ToBorder(Point2 start, Point2 direction, List<Circle> near)
    {
        var length = double.PositiveInfinity;
        foreach (var edge in outline.Edges)
        {
            var outward = -edge.Direction.Cross(direction);
            length = outward > 0 ? Math.Min(length, Math.Max(0, edge.Direction.Cross(start - edge.From)) / outward) : length;
        }

        foreach (var circle in near)
        {
            var (first, second) = circle.Along(start, direction);
            length = Math.Min(length, first > Thinnest ? first : second > Thinnest ? second : length);
        }

        return length;
    }

    private Point2 InPlane(Point3 point) =>
        new((point - frame.Origin).Dot(frame.Along), (point - frame.Origin).Dot(frame.Across));

    private Point3 InSpace(Point2 point) => frame.Origin + (frame.Along * point.X) + (frame.Across * point.Y);

    /// <summary>The keys of the circles around a point, joined by exclusive or, name its division.</summary>
    private readonly record struct Circle(Point2 Centre, double Radius, long Key)
    {
        public bool Holds(Point2 point) => (point - Centre).Dot(point - Centre) <= Radius * Radius;

        /// <summary>How far along a line it enters and leaves; not numbers if it misses.</summary>
        public (double First, double Second) Along(Point2 start, Point2 direction)
        {
            var (middle, aside) = ((Centre - start).Dot(direction), (Centre - start).Cross(direction));
            var half = Math.Sqrt((Radius * Radius) - (aside * aside));
            return (middle - half, middle + half);
        }

        /// <summary>The angles at which the other's rim crosses this one's.</summary>
        public double[] Crossings(Circle other)
        {
            var offset = other.Centre - Centre;
            var cosine = ((Radius * Radius) + offset.Dot(offset) - (other.Radius * other.Radius)) / (2 * Radius * offset.Length);
            return AnglesAbout(offset, cosine);
        }

        /// <summary>The angles at which the edge's line crosses the rim.</summary>
        public double[] Crossings(Segment edge)
        {
            var normal = edge.Direction.Left * (1 / edge.Length);
            return AnglesAbout(normal, (edge.From - Centre).Dot(normal) / Radius);
        }

        private static double[] AnglesAbout(Point2 direction, double cosine)
        {
            var (middle, half) = (Math.Atan2(direction.Y, direction.X), Math.Acos(cosine));
            return Math.Abs(cosine) <= 1 ? [middle - half, middle + half] : [];
        }
    }
}
