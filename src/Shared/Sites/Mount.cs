using System.Collections.Immutable;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sites;

/// <summary>A place for devices: one point, which holds one device, or the corners of a flat convex polygon.</summary>
internal sealed record Mount(string Id, ImmutableArray<Point3> Corners)
{
    public bool IsPoint => Corners.Length == 1;
}
