using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Importing.Ifc;

/// <summary>IFC's points, directions and placements.</summary>
internal static class IfcPlacements
{
    /// <summary>Of placements, mapped items and composite curves; also what ends a circular reference.</summary>
    private const int DeepestNesting = 32;

    public static int Deeper(int depth) =>
        depth < DeepestNesting ? depth + 1 : throw new UnreadableShapeException("its parts refer to each other in a circle");

    /// <summary>From an IfcCartesianPoint or IfcDirection.</summary>
    public static Point3 Point(StepValue point) => Coordinates(point[0]);

    public static Point3 Coordinates(StepValue list) => new(list[0].Number, list[1].Number, list[2].IsSet ? list[2].Number : 0);

    public static Frame Of(StepValue placement, int depth = 0) => placement.Type switch
    {
        "" => Frame.Identity,
        "IFCLOCALPLACEMENT" => Of(placement[0], Deeper(depth)) * Of(placement[1], Deeper(depth)),
        "IFCAXIS2PLACEMENT3D" => Axes(placement[0], placement[1], placement[2]),
        "IFCAXIS2PLACEMENT2D" => Axes(placement[0], StepValue.Unset, placement[1]),
        _ when placement.Type.StartsWith("IFCCARTESIANTRANSFORMATIONOPERATOR", StringComparison.Ordinal) => Operator(placement),
        _ => throw placement.Unsupported(),
    };

    private static Frame Axes(StepValue origin, StepValue z, StepValue x)
    {
        var up = z.IsSet ? Point(z) : new Point3(0, 0, 1);
        var usualX = up is { Y: 0, Z: 0 } ? new Point3(0, 1, 0) : new Point3(1, 0, 0);
        return Frame.Of(Point(origin), up, x.IsSet ? Point(x) : usualX);
    }

    // Its y axis may be given against the right hand, which mirrors.
    private static Frame Operator(StepValue map)
    {
        var inSpace = map.Type.Contains("3D", StringComparison.Ordinal);
        var frame = Axes(map[2], inSpace ? map[4] : StepValue.Unset, map[0]);
        var scale = map[3].IsSet ? map[3].Number : 1;
        double Scale(int index) => map[index].IsSet ? map[index].Number : scale;
        var mirror = map[1].IsSet && Point(map[1]).Dot(frame.Y) < 0 ? -1 : 1;
        return frame * Frame.Scaling(scale, mirror * Scale(inSpace ? 5 : 4), Scale(6));
    }
}
