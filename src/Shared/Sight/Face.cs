using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sight;

/// <summary>A flat convex piece of wall, floor, obstacle or ground. Its plane's normal points into free space.</summary>
internal sealed record Face(Cell Polygon, Plane Plane)
{
    public Face Flipped => this with { Plane = Plane.Flipped };

    /// <summary>An upright rectangle, free on the edge's left.</summary>
    public static Face Upright(Segment edge, Plane plane, double bottom, double top) =>
        new(new Cell([edge.From.At(bottom), edge.To.At(bottom), edge.To.At(top), edge.From.At(top)]), plane);

    /// <summary>Whether the eye is in front of it. A face seen edge-on hides nothing that its neighbours do not.</summary>
    public bool Faces(Point3 eye) => Plane.HeightOf(eye) > 1e-8;
}
