using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Importing.Ifc;

/// <summary>IFC's curves and profiles as corners.</summary>
/// <param name="radiansPerUnit">The model's unit of angle.</param>
internal sealed class IfcCurves(double radiansPerUnit)
{
    private const int MostCorners = 100_000;

    /// <summary>The outline, then the holes.</summary>
    public List<Point3[]> Profile(StepValue profile, int depth) => profile.Type switch
    {
        "IFCARBITRARYCLOSEDPROFILEDEF" => [Curve(profile[2], depth)],
        "IFCARBITRARYPROFILEDEFWITHVOIDS" => [Curve(profile[2], depth), .. profile[3].Items.Select(hole => Curve(hole, depth))],
        "IFCRECTANGLEPROFILEDEF" or "IFCROUNDEDRECTANGLEPROFILEDEF" =>
            [Placed(profile[2], Rectangle(profile[3].Number / 2, profile[4].Number / 2))],
        "IFCCIRCLEPROFILEDEF" => [Placed(profile[2], Arcs.Around(default, profile[3].Number, 0, Math.Tau))],
        "IFCDERIVEDPROFILEDEF" =>
            Profile(profile[2], IfcPlacements.Deeper(depth))
                .ConvertAll(ring => Placed(profile[3], ring.Select(corner => corner.XY))),
        _ => throw profile.Unsupported(),
    };

    public Point3[] Curve(StepValue curve, int depth) => (curve.Type switch
    {
        "IFCPOLYLINE" => curve[0].Items.Select(IfcPlacements.Point),
        "IFCINDEXEDPOLYCURVE" => Indexed(curve),
        "IFCCOMPOSITECURVE" => curve[0].Items.SelectMany(segment => Piece(segment, IfcPlacements.Deeper(depth))),
        "IFCCIRCLE" => Placed(curve[0], Arcs.Around(default, curve[1].Number, 0, Math.Tau)),
        "IFCTRIMMEDCURVE" => Trimmed(curve),
        _ => throw curve.Unsupported(),
    }).Take(MostCorners).ToArray() is { Length: < MostCorners } corners
        ? corners
        : throw new UnreadableShapeException("a curve has too many corners");

    /// <summary>The points of a list that the numbers name, from 1.</summary>
    public static Point3[] Pick(StepValue points, IEnumerable<StepValue> numbers) =>
        [.. numbers.Select(number => IfcPlacements.Coordinates(
            number.Number is >= 1 and < 1e9 ? points[(int)number.Number - 1] : StepValue.Unset))];

    private static Point2[] Rectangle(double x, double y) => [new(-x, -y), new(x, -y), new(x, y), new(-x, y)];

    private static Point3[] Placed(StepValue placement, IEnumerable<Point2> points)
    {
        var frame = IfcPlacements.Of(placement);
        return [.. points.Select(point => frame.Apply(point.At(0)))];
    }

    private static IEnumerable<Point3> Indexed(StepValue curve)
    {
        var points = curve[0][0];
        if (!curve[1].IsSet)
        {
            return points.Items.Select(IfcPlacements.Coordinates);
        }

        return curve[1].Items.SelectMany(segment => Pick(points, segment[0].Items) switch
        {
            [var from, var via, var to] when segment.Type == "IFCARCINDEX" =>
                Arcs.Through(from.XY, via.XY, to.XY).Select(point => point.At(from.Z)),
            var straight => straight,
        });
    }

    private IEnumerable<Point3> Piece(StepValue segment, int depth) =>
        segment[1].Text == "F" ? Enumerable.Reverse(Curve(segment[2], depth)) : Curve(segment[2], depth);

    private Point3[] Trimmed(StepValue curve)
    {
        var basis = curve[0];
        if (basis.Type == "IFCLINE")
        {
            var heading = IfcPlacements.Point(basis[1][0]);
            var along = heading * (basis[1][1].Number / heading.Length);
            Point3 End(StepValue trim) => PointOf(trim) ?? IfcPlacements.Point(basis[0]) + along * trim[0].Number;
            return [End(curve[1]), End(curve[2])];
        }

        var frame = basis.Type == "IFCCIRCLE" ? IfcPlacements.Of(basis[0]) : throw basis.Unsupported();
        double Angle(StepValue trim) => PointOf(trim) - frame.Origin is { } offset
            ? Math.Atan2(offset.Dot(frame.Y), offset.Dot(frame.X))
            : trim[0].Number * radiansPerUnit;
        var (start, end) = (Angle(curve[1]), Angle(curve[2]));
        var sweep = curve[3].Text == "F" ? -Arcs.Sweep(end, start) : Arcs.Sweep(start, end);
        return Placed(basis[0], Arcs.Around(default, basis[1].Number, start, sweep));
    }

    private static Point3? PointOf(StepValue trim) =>
        trim.Items.FirstOrDefault(item => item.Type == "IFCCARTESIANPOINT") is { } point ? IfcPlacements.Point(point) : null;
}
