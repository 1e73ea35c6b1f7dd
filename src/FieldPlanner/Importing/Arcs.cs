using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Importing;

/// <summary>Turns arcs into corners. At 96 to a circle, a chord is within 0.054% of the radius.</summary>
internal static class Arcs
{
    private const double Step = Math.Tau / 96;

    /// <summary>Both ends and the points between; angles are in radians, anticlockwise.</summary>
    public static IEnumerable<Point2> Around(Point2 centre, double radius, double start, double sweep)
    {
        var steps = double.IsFinite(sweep)
            ? Math.Max(1, (int)Math.Ceiling(Math.Min(Math.Abs(sweep), Math.Tau) / Step - 1e-9))
            : 1;
        return Enumerable.Range(0, steps + 1)
            .Select(step => start + sweep * step / steps)
            .Select(angle => centre + new Point2(Math.Cos(angle), Math.Sin(angle)) * radius);
    }

    /// <summary>The anticlockwise turn from one angle to another; a full turn if they are the same.</summary>
    public static double Sweep(double start, double end) =>
        ((end - start) % Math.Tau + Math.Tau) % Math.Tau is > 1e-9 and var sweep ? sweep : Math.Tau;

    /// <summary>The points strictly between the ends of an arc that turns by the angle.</summary>
    public static IEnumerable<Point2> Between(Point2 from, Point2 to, double sweep)
    {
        if (Math.Abs(sweep) < 1e-6 || from == to)
        {
            return [];
        }

        var centre = (from + to) * 0.5 + (to - from).Left * (0.5 / Math.Tan(sweep / 2));
        var start = Math.Atan2(from.Y - centre.Y, from.X - centre.X);
        return Around(centre, centre.DistanceTo(from), start, sweep).Skip(1).SkipLast(1);
    }

    /// <summary>The arc through three points, with both ends. It turns twice as far as the two chords do.</summary>
    public static IEnumerable<Point2> Through(Point2 from, Point2 via, Point2 to) =>
        [from, .. Between(from, to, 2 * Math.Atan2((via - from).Cross(to - via), (via - from).Dot(to - via))), to];
}
