namespace FieldKit.Shared.Geometry;

/// <summary>Works on the corners of a flat convex polygon in space. A single corner stands for a point.</summary>
internal static class FlatPolygon
{
    /// <summary>A unit normal around which the corners turn anticlockwise; zero if they span no area.</summary>
    public static Point3 Normal(ReadOnlySpan<Point3> corners)
    {
        var sum = default(Point3);
        for (var i = 2; i < corners.Length; i++)
        {
            sum += (corners[i - 1] - corners[0]).Cross(corners[i] - corners[0]);
        }

        return sum.Length == 0 ? sum : sum * (1 / sum.Length);
    }

    public static Point3 Nearest(ReadOnlySpan<Point3> corners, Point3 point)
    {
        var normal = Normal(corners);
        var (inside, nearest, previous) = (normal != default, corners[0], corners[^1]);
        foreach (var corner in corners)
        {
            var side = corner - previous;
            inside &= side.Cross(point - previous).Dot(normal) >= 0;
            var onSide =
                side == default
                    ? corner
                    : previous.Toward(corner, Math.Clamp((point - previous).Dot(side) / side.Dot(side), 0, 1));
            nearest = onSide.DistanceTo(point) < nearest.DistanceTo(point) ? onSide : nearest;
            previous = corner;
        }

        return inside ? point - normal * (point - corners[0]).Dot(normal) : nearest;
    }

    /// <summary>The corners, points along the sides, and a lattice inside that runs along the longest side.</summary>
    public static List<Point3> Lattice(ReadOnlySpan<Point3> corners, double spacing)
    {
        var points = new List<Point3>();
        var (previous, longest) = (corners[^1], default(Point3));
        foreach (var corner in corners)
        {
            var steps = Math.Max(1, (int)Math.Ceiling(corner.DistanceTo(previous) / spacing));
            for (var step = 1; step < steps; step++)
            {
                points.Add(previous.Toward(corner, (double)step / steps));
            }

            points.Add(corner);
            longest = corner.DistanceTo(previous) > longest.Length ? corner - previous : longest;
            previous = corner;
        }

        var normal = Normal(corners);
        if (normal != default)
        {
            var along = longest * (1 / longest.Length);
            AddInside(corners, along, normal.Cross(along), spacing, points);
        }

        return points;
    }

    private static void AddInside(ReadOnlySpan<Point3> corners, Point3 along, Point3 across, double spacing, List<Point3> points)
    {
        var origin = corners[0];
        var inPlane = new Footprint([
            .. corners.ToArray().Select(corner => new Point2((corner - origin).Dot(along), (corner - origin).Dot(across))),
        ]);
        var size = inPlane.High - inPlane.Low;
        var (columns, rows) = (Math.Ceiling(size.X / spacing), Math.Ceiling(size.Y / spacing));
        for (var row = 1; row < rows; row++)
        {
            for (var column = 1; column < columns; column++)
            {
                var point = inPlane.Low + new Point2(size.X * column / columns, size.Y * row / rows);
                if (inPlane.Contains(point, -1e-6))
                {
                    points.Add(origin + along * point.X + across * point.Y);
                }
            }
        }
    }
}
