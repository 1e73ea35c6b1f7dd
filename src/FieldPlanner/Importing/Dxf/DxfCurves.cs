using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>The corners of each kind of curve in a drawing. A closed curve ends on its first corner.</summary>
internal static class DxfCurves
{
    private const int Closed = 1;
    private const int HighestDegree = 10;

    /// <summary>Null for an entity that is no curve.</summary>
    public static IEnumerable<Point2>? Of(DxfEntity entity) => entity.Type switch
    {
        "LINE" => [entity.Point(10), entity.Point(11)],
        "LWPOLYLINE" => InPlane(entity, Bulged(LightVertices(entity), (entity.Flags & Closed) != 0)),
        "POLYLINE" => Polyline(entity),
        "ARC" => InPlane(entity, Arcs.Around(entity.Point(10), entity.Number(40), entity.Angle(50), SweepOf(entity))),
        "CIRCLE" => InPlane(entity, Arcs.Around(entity.Point(10), entity.Number(40), 0, Math.Tau)),
        "ELLIPSE" => Ellipse(entity),
        "SPLINE" => Spline(entity),
        "MLINE" => Bulged([.. entity.Points(11).Select(point => (point, 0.0))], ((int)entity.Number(71) & 2) != 0),
        _ => null,
    };

    public static double SweepOf(DxfEntity arc) => Arcs.Sweep(arc.Angle(50), arc.Angle(51));

    private static IEnumerable<Point2> InPlane(DxfEntity entity, IEnumerable<Point2> points)
    {
        var plane = entity.Plane;
        return points.Select(plane.Apply);
    }

    private static List<(Point2 At, double Bulge)> LightVertices(DxfEntity entity)
    {
        List<(Point2 At, double Bulge)> vertices = [];
        for (var at = 0; at < entity.Pairs.Count; at++)
        {
            switch (entity.Pairs[at].Code)
            {
                case 10:
                    vertices.Add((new Point2(entity.NumberAt(at), 0), 0));
                    break;
                case 20 when vertices.Count > 0:
                    vertices[^1] = (vertices[^1].At with { Y = entity.NumberAt(at) }, vertices[^1].Bulge);
                    break;
                case 42 when vertices.Count > 0:
                    vertices[^1] = (vertices[^1].At, entity.NumberAt(at));
                    break;
            }
        }

        return vertices;
    }

    private static IEnumerable<Point2>? Polyline(DxfEntity entity)
    {
        const int InSpace = 8, Mesh = 16 | 64, SplineFrame = 16;
        var vertices = entity.Vertices.Where(vertex => (vertex.Flags & SplineFrame) == 0)
            .Select(vertex => (vertex.Point(10), vertex.Number(42)));
        var points = Bulged([.. vertices], (entity.Flags & Closed) != 0);
        return (entity.Flags & Mesh) != 0 ? null : (entity.Flags & InSpace) != 0 ? points : InPlane(entity, points);
    }

    // A bulge is the tangent of a quarter of the angle that the arc to the next vertex turns by.
    private static IEnumerable<Point2> Bulged(List<(Point2 At, double Bulge)> vertices, bool closed) =>
        vertices.SelectMany((vertex, i) => closed || i + 1 < vertices.Count
                ? Arcs.Between(vertex.At, vertices[(i + 1) % vertices.Count].At, 4 * Math.Atan(vertex.Bulge)).Prepend(vertex.At)
                : [vertex.At])
            .Concat(vertices.Take(closed ? 1 : 0).Select(vertex => vertex.At));

    private static IEnumerable<Point2> Ellipse(DxfEntity entity)
    {
        var (centre, major, start) = (entity.Point(10), entity.Point(11), entity.Number(41));
        var minor = major.Left * (entity.Number(40, 1) * (entity.Normal.Z < 0 ? -1 : 1));
        var end = entity.Number(42, Math.Tau);
        var sweep = Math.Abs(end - start - Math.Tau) < 1e-5 ? Math.Tau : Arcs.Sweep(start, end);
        return Arcs.Around(default, 1, start, sweep).Select(point => centre + major * point.X + minor * point.Y);
    }

    private static IEnumerable<Point2> Spline(DxfEntity entity)
    {
        var (controls, knots, weights, degree) =
            (entity.Points(10), entity.Numbers(40), entity.Numbers(41), (int)entity.Number(71));
        if (degree is < 1 or > HighestDegree || controls.Length <= degree || knots.Length != controls.Length + degree + 1)
        {
            return Bulged([.. entity.Points(11).Select(point => (point, 0.0))], (entity.Flags & Closed) != 0);
        }

        Point3[] weighted =
            [.. controls.Select((point, i) => point.At(1) * (weights.Length == controls.Length ? weights[i] : 1))];
        var steps = degree == 1 ? 1 : 12;
        return from span in Enumerable.Range(degree, controls.Length - degree)
               where knots[span + 1] > knots[span]
               from step in Enumerable.Range(0, steps + 1)
               let at = double.Lerp(knots[span], knots[span + 1], (double)step / steps)
               select DeBoor(weighted[(span - degree)..(span + 1)], knots, span, at);
    }

    private static Point2 DeBoor(Point3[] points, double[] knots, int span, double at)
    {
        var degree = points.Length - 1;
        for (var round = 1; round <= degree; round++)
        {
            for (var j = degree; j >= round; j--)
            {
                var (from, to) = (knots[j + span - degree], knots[j + 1 + span - round]);
                points[j] = points[j - 1].Toward(points[j], (at - from) / (to - from));
            }
        }

        return points[degree].XY * (1 / points[degree].Z);
    }
}
