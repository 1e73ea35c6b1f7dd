using System.Runtime.CompilerServices;

namespace FieldKit.Shared.Geometry;

/// <summary>An axis-aligned box, boundary included. It may be flat or a single point.</summary>
internal readonly record struct Box(Point3 Low, Point3 High)
{
    public Point3 Size => High - Low;

    public Point3 Centre => (Low + High) * 0.5;

    public int LongestAxis => Size.X >= Size.Y && Size.X >= Size.Z ? 0 : Size.Y >= Size.Z ? 1 : 2;

    public static Box Around(params ReadOnlySpan<Point3> points)
    {
        var box = new Box(points[0], points[0]);
        foreach (var point in points[1..])
        {
            box = box.Union(new Box(point, point));
        }

        return box;
    }

    public Box Union(Box other) => new(Min(Low, other.Low), Max(High, other.High));

    /// <summary>The common part of two boxes that touch.</summary>
    public Box Intersection(Box other) => new(Max(Low, other.Low), Min(High, other.High));

    public Box Grown(double margin) => Grown(new Point3(margin, margin, margin));

    public Box Grown(Point3 margin) => new(Low - margin, High + margin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Touches(in Box other) =>
        Low.X <= other.High.X && other.Low.X <= High.X
        && Low.Y <= other.High.Y && other.Low.Y <= High.Y
        && Low.Z <= other.High.Z && other.Low.Z <= High.Z;

    public bool Contains(Point3 point) => Touches(new Box(point, point));

    public Point3 Nearest(Point3 point) => Max(Low, Min(High, point));

    public Point3 Farthest(Point3 point) => new(
        2 * point.X > Low.X + High.X ? Low.X : High.X,
        2 * point.Y > Low.Y + High.Y ? Low.Y : High.Y,
        2 * point.Z > Low.Z + High.Z ? Low.Z : High.Z);

    private static Point3 Min(Point3 a, Point3 b) =>
        new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    private static Point3 Max(Point3 a, Point3 b) =>
        new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));
}
