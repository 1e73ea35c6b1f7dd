namespace FieldKit.Shared.Geometry;

/// <summary>A point or vector on the floor plan, in metres.</summary>
internal readonly record struct Point2(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>This vector turned a quarter turn anticlockwise.</summary>
    public Point2 Left => new(-Y, X);

    public static Point2 operator +(Point2 a, Point2 b) => new(a.X + b.X, a.Y + b.Y);

    public static Point2 operator -(Point2 a, Point2 b) => new(a.X - b.X, a.Y - b.Y);

    public static Point2 operator *(Point2 a, double factor) => new(a.X * factor, a.Y * factor);

    public double Dot(Point2 other) => X * other.X + Y * other.Y;

    public double Cross(Point2 other) => X * other.Y - Y * other.X;

    public double DistanceTo(Point2 other) => (this - other).Length;

    public Point3 At(double z) => new(X, Y, z);

    public override string ToString() => FormattableString.Invariant($"({X:0.###}, {Y:0.###})");
}
