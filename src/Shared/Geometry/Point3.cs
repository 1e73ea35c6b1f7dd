namespace FieldKit.Shared.Geometry;

/// <summary>A point or vector in space, in metres. Z is up.</summary>
internal readonly record struct Point3(double X, double Y, double Z)
{
    public Point2 XY => new(X, Y);

    public double Length => Math.Sqrt(Dot(this));

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point3 operator -(Point3 a, Point3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Point3 operator *(Point3 a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public double Dot(Point3 other) => X * other.X + Y * other.Y + Z * other.Z;

    public Point3 Cross(Point3 other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public double DistanceTo(Point3 other) => (this - other).Length;

    /// <summary>The point that lies <paramref name="share"/> of the way from this one to the other.</summary>
    public Point3 Toward(Point3 other, double share) => this + (other - this) * share;

    /// <summary>Adding zero turns a negative zero into a plain one.</summary>
    public Point3 RoundedToMillimetres() => new(Math.Round(X, 3) + 0.0, Math.Round(Y, 3) + 0.0, Math.Round(Z, 3) + 0.0);

    public override string ToString() => FormattableString.Invariant($"({X:0.###}, {Y:0.###}, {Z:0.###})");
}
