using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Importing;

/// <summary>An affine map: where the axes and the origin of a block or placement lie in the space around it.</summary>
internal readonly record struct Frame(Point3 X, Point3 Y, Point3 Z, Point3 Origin)
{
    public static Frame Identity { get; } = Scaling(1, 1, 1);

    public static Frame Scaling(double x, double y, double z) => new(new(x, 0, 0), new(0, y, 0), new(0, 0, z), default);

    public static Frame Shift(Point3 offset) => Identity with { Origin = offset };

    public static Frame Turn(double radians) => Of(default, new(0, 0, 1), new(Math.Cos(radians), Math.Sin(radians), 0));

    /// <summary>Right-handed unit axes, with x as near to the given direction as is square to z.</summary>
    public static Frame Of(Point3 origin, Point3 z, Point3 roughX)
    {
        var up = z * (1 / z.Length);
        var x = roughX - up * roughX.Dot(up);
        x *= 1 / x.Length;
        return new Frame(x, up.Cross(x), up, origin);
    }

    /// <summary>The map that applies the inner one first.</summary>
    public static Frame operator *(Frame outer, Frame inner) =>
        new(outer.Direction(inner.X), outer.Direction(inner.Y), outer.Direction(inner.Z), outer.Apply(inner.Origin));

    public Point3 Apply(Point3 point) => Origin + Direction(point);

    public Point2 Apply(Point2 point) => Apply(point.At(0)).XY;

    public Point3 Direction(Point3 vector) => X * vector.X + Y * vector.Y + Z * vector.Z;
}
