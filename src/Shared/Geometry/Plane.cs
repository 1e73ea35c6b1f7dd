namespace FieldKit.Shared.Geometry;

/// <summary>The points p with <c>Normal · p = Offset</c>. The normal has length 1.</summary>
internal readonly record struct Plane(Point3 Normal, double Offset)
{
    public bool IsVertical => Math.Abs(Normal.Z) < 1e-12;

    public bool IsHorizontal => Normal.X == 0 && Normal.Y == 0;

    public Plane Flipped => new(Normal * -1, -Offset);

    public static Plane Through(Point3 point, Point3 normal)
    {
        var unit = normal * (1 / normal.Length);
        return new Plane(unit, unit.Dot(point));
    }

    /// <summary>The vertical plane on an edge, with the edge's left above it.</summary>
    public static Plane On(Segment edge) => Through(edge.From.At(0), edge.Direction.Left.At(0));

    public static Plane Across(int axis, double at) =>
        new(new Point3(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0), at);

    /// <summary>The signed distance, positive on the normal's side.</summary>
    public double HeightOf(Point3 point) => Normal.Dot(point) - Offset;
}
