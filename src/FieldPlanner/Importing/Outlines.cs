using System.Collections.Immutable;
using FieldKit.Shared.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;
using NetTopologySuite.Precision;
using NetTopologySuite.Simplify;

namespace FieldKit.Planner.Importing;

/// <summary>Polygon work on real outlines. Every overlay rounds to whole millimetres, which also makes it robust.</summary>
internal static class Outlines
{
    private static readonly PrecisionModel Millimetres = new(1000);

    public static GeometryFactory Factory { get; } = new();

    public static Coordinate ToCoordinate(this Point2 point) => new(point.X, point.Y);

    public static Point2 ToPoint2(this Coordinate coordinate) => new(coordinate.X + 0.0, coordinate.Y + 0.0);

    public static LineString Line(params IEnumerable<Point2> points) =>
        Factory.CreateLineString([.. points.Select(ToCoordinate)]);

    /// <summary>The rings need not be closed. Without three corners the polygon is empty.</summary>
    public static Polygon Polygon(IReadOnlyList<Point2> outline, IEnumerable<IReadOnlyList<Point2>>? holes = null) =>
        outline.Count < 3
            ? Factory.CreatePolygon()
            : Factory.CreatePolygon(Ring(outline), [.. (holes ?? []).Where(hole => hole.Count >= 3).Select(Ring)]);

    public static Geometry Together(IEnumerable<Geometry> shapes) => Factory.CreateMultiPolygon([.. shapes.SelectMany(Parts)]);

    public static IEnumerable<Polygon> Parts(Geometry shape) =>
        PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(part => !part.IsEmpty);

    /// <summary>Valid, on whole millimetres, and without corners that lie on a straight edge.</summary>
    public static Geometry Repaired(Geometry shape)
    {
        var rounded = GeometryPrecisionReducer.Reduce(shape.IsValid ? shape : GeometryFixer.Fix(shape), Millimetres);
        var simplified = TopologyPreservingSimplifier.Simplify(rounded, 0.0008);
        return simplified.IsValid ? simplified : rounded;
    }

    public static Geometry Union(IEnumerable<Geometry> shapes) =>
        UnaryUnionNG.Union(
            (Geometry)Factory.CreateGeometryCollection([.. shapes.SelectMany(shape => Parts(Repaired(shape)))]), Millimetres);

    public static Geometry Difference(Geometry shape, Geometry other) =>
        Together([OverlayNG.Overlay(shape, other, OverlayNG.DIFFERENCE, Millimetres)]);

    public static double SharedArea(Geometry shape, Geometry other) =>
        OverlayNG.Overlay(shape, other, OverlayNG.INTERSECTION, Millimetres).Area;

    /// <summary>The faces that lines enclose, however they cross.</summary>
    public static Polygonizer Faces(IEnumerable<LineString> lines, bool outermostOnly = false)
    {
        var faces = new Polygonizer(outermostOnly);
        var all = Factory.CreateMultiLineString([.. lines]);
        faces.Add(OverlayNG.Overlay(all, Factory.CreateLineString(), OverlayNG.UNION, Millimetres));
        return faces;
    }

    /// <summary>About the width of a long thin shape, and half that of a square.</summary>
    public static double MeanWidth(Geometry shape) => shape.Length == 0 ? 0 : 2 * shape.Area / shape.Length;

    public static Footprint ToFootprint(Polygon polygon) => new(Corners(polygon.Shell), [.. polygon.Holes.Select(Corners)]);

    // Anticlockwise from the south-west, so that an upright rectangle is written as a box.
    private static ImmutableArray<Point2> Corners(LinearRing ring)
    {
        var corners = (ring.IsCCW ? ring.Coordinates : Enumerable.Reverse(ring.Coordinates)).Skip(1).Select(ToPoint2).ToArray();
        var first = Array.IndexOf(corners, corners.MinBy(corner => (corner.Y, corner.X)));
        return [.. corners[first..], .. corners[..first]];
    }

    private static LinearRing Ring(IReadOnlyList<Point2> corners) =>
        Factory.CreateLinearRing([.. corners.Append(corners[0]).Select(ToCoordinate)]);
}
