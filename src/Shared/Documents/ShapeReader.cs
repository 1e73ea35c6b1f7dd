using System.Collections.Immutable;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Documents;

/// <summary>Reads lengths, points and shapes in the document's unit, and gives them in metres.</summary>
internal sealed class ShapeReader(LengthUnit unit)
{
    private int corners;

    public LengthUnit Unit => unit;

    /// <summary>A length of at least so many metres.</summary>
    public double? Length(Entry entry, double least = -SiteLimits.Coordinate) =>
        entry.Number(Math.Round(least / unit.Metres, 9), SiteLimits.Coordinate / unit.Metres) is { } length
            ? unit.ToMetres(length)
            : null;

    public Point2? Point2(Entry entry) => Lengths(entry, 2, "[x, y]") is [var x, var y] ? new Point2(x, y) : null;

    public Point3? Point3(Entry entry) => Lengths(entry, 3, "[x, y, z]") is [var x, var y, var z] ? new Point3(x, y, z) : null;

    /// <summary>The box or outline, and the heights, of a room, opening, obstacle or keep-out.</summary>
    public Prism? Prism(Entry item, string what)
    {
        var footprint = Footprint(item, what);
        var heights = item["z"];
        if (!heights.Exists)
        {
            item.Fail($"{what} has no 'z'; add its floor and ceiling, as in z: [0, {Math.Round(3 / unit.Metres)}]");
            return null;
        }

        if (Lengths(heights, 2, "[floor, ceiling]") is not [var floor, var ceiling])
        {
            return null;
        }

        if (ceiling < floor)
        {
            heights.Fail($"the ceiling of {what} is below its floor; 'z' is [floor, ceiling], both measured from the same zero");
            return null;
        }

        return footprint is null ? null : new Prism(footprint, floor, ceiling);
    }

    /// <summary>A box that holds a faulty prism, at any height; all of space if its corners cannot be read.</summary>
    public Box RoughBounds(Entry item)
    {
        var far = new Point3(1, 1, 1) * SiteLimits.Coordinate;
        Node[] numbers = [.. item["box"].Node.Items, .. item["outline"].Node.Items.SelectMany(corner => corner.Items)];
        if (numbers.Length < 4 || numbers.Length % 2 == 1 || Array.Exists(numbers, number => number.Kind != NodeKind.Number))
        {
            return new Box(far * -1, far);
        }

        Point3[] plan = [.. numbers.Chunk(2).Select(pair => new Point3(pair[0].Number, pair[1].Number, 0) * unit.Metres)];
        return Box.Around(plan).Grown(far with { X = 0, Y = 0 });
    }

    /// <summary>The point or the polygon of a target or mount.</summary>
    public ImmutableArray<Point3>? Place(Entry item, string what)
    {
        var (at, polygon) = (item["at"], item["polygon"]);
        if (at.Exists == polygon.Exists)
        {
            item.Fail($"{what} needs either 'at: [x, y, z]' or 'polygon: [[x, y, z], ...]'{(at.Exists ? ", not both" : "")}");
            return null;
        }

        if (at.Exists)
        {
            return Point3(at) is { } point ? [point] : null;
        }

        if (Ring(polygon, Point3, what) is not { } ring)
        {
            return null;
        }

        if (PolygonCheck.FaultOf(ring) is { } fault)
        {
            polygon.Fail($"the polygon of {what} {fault}");
            return null;
        }

        return PolygonCheck.FromTrueCorner(ring);
    }

    private Footprint? Footprint(Entry item, string what)
    {
        var (box, outline) = (item["box"], item["outline"]);
        if (box.Exists == outline.Exists)
        {
            item.Fail(
                $"{what} needs either 'box: [x0, y0, x1, y1]' or 'outline: [[x, y], ...]'{(box.Exists ? ", not both" : "")}");
            return null;
        }

        var outer = box.Exists ? BoxCorners(box, what) : Ring(outline, Point2, what);
        var holes = Array.ConvertAll(item["holes"].Items(), hole => Ring(hole, Point2, $"a hole of {what}"));
        if (outer is null || Array.Exists(holes, hole => hole is null))
        {
            return null;
        }

        ImmutableArray<ImmutableArray<Point2>> inner = [.. holes.Select(hole => hole!.Value)];
        if ((outline.Exists || !inner.IsEmpty) && OutlineCheck.FaultOf(outer.Value, inner, unit) is { } fault)
        {
            (box.Exists ? box : outline).Fail($"the outline of {what} {fault}");
            return null;
        }

        return new Footprint(outer.Value, inner);
    }

    private ImmutableArray<Point2>? BoxCorners(Entry box, string what)
    {
        if (Lengths(box, 4, "[x0, y0, x1, y1]") is not [var x0, var y0, var x1, var y1])
        {
            return null;
        }

        if (x0 == x1 || y0 == y1)
        {
            box.Fail($"the box of {what} has no area; it is [x0, y0, x1, y1], two opposite corners");
            return null;
        }

        (x0, y0, x1, y1) = (Math.Min(x0, x1), Math.Min(y0, y1), Math.Max(x0, x1), Math.Max(y0, y1));
        return [new(x0, y0), new(x1, y0), new(x1, y1), new(x0, y1)];
    }

    /// <summary>Corners without repeats, whether or not the first is given again at the end.</summary>
    private ImmutableArray<T>? Ring<T>(Entry entry, Func<Entry, T?> readCorner, string what)
        where T : struct, IEquatable<T>
    {
        var items = entry.Items();
        if (items.Length > SiteLimits.CornersOfRing || (corners += items.Length) > SiteLimits.CornersOfSite)
        {
            var limits = $"{SiteLimits.CornersOfRing:N0} in one ring and {SiteLimits.CornersOfSite:N0} in a site";
            throw new InputException(entry.Errors.Source, entry.Line, $"{what} takes the corners past the limit of {limits}");
        }

        if (items is not [{ IsList: true }, ..])
        {
            entry.Expected("a list of corners, each in its own brackets");
            return null;
        }

        var read = Array.ConvertAll(items, item => readCorner(item));
        if (Array.Exists(read, corner => corner is null))
        {
            return null;
        }

        var ring = read.Where((corner, i) => i == 0 || !corner.Equals(read[i - 1])).Select(corner => corner!.Value).ToList();
        if (ring.Count > 1 && ring[0].Equals(ring[^1]))
        {
            ring.RemoveAt(ring.Count - 1);
        }

        if (ring.Count < 3)
        {
            entry.Fail($"{what} needs at least three different corners");
            return null;
        }

        return [.. ring];
    }

    private double[]? Lengths(Entry entry, int count, string form)
    {
        var items = entry.Items();
        if (items.Length != count || Array.Exists(items, item => item.IsNull))
        {
            entry.Expected($"{count} numbers, {form}", items.Length > count ? "; decimals take a point, not a comma" : "");
            return null;
        }

        var lengths = Array.ConvertAll(items, item => Length(item) ?? double.NaN);
        return Array.Exists(lengths, double.IsNaN) ? null : lengths;
    }
}
