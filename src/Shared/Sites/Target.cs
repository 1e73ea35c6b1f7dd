using System.Collections.Immutable;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sites;

/// <summary>A thing to cover: one point, or the corners of a flat convex polygon.</summary>
internal sealed record Target(string Id, ImmutableArray<Point3> Corners)
{
    public int? K { get; init; }

    public bool Critical { get; init; }

    public bool IsPoint => Corners.Length == 1;
}
