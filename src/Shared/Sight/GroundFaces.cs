using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Terrain;

namespace FieldKit.Shared.Sight;

/// <summary>The faces of the terrain, taken as a solid with a cliff wherever its data ends.</summary>
internal static class GroundFaces
{
    /// <summary>Metres: further down than any line of sight between two points of the ground.</summary>
    private const double CliffHeight = 20_000;

    /// <summary>The faces near the box, free on the air's side, that the eye is in front of or else behind.</summary>
    public static IEnumerable<Face> Near(HeightGrid grid, Box box, Point3 eye, bool inFront)
    {
        var (west, east) = Span(box.Low.X, box.High.X, grid.Origin.X, grid.Spacing.X, grid.Columns);
        var (south, north) = Span(box.Low.Y, box.High.Y, grid.Origin.Y, grid.Spacing.Y, grid.Rows);
        for (var row = south; row <= north; row++)
        {
            for (var column = west; column <= east; column++)
            {
                foreach (var face in grid.HasSquare(column, row) ? OfSquare(grid, column, row) : [])
                {
                    if ((inFront ? face : face.Flipped).Faces(eye))
                    {
                        yield return face;
                    }
                }
            }
        }
    }

    private static (int First, int Last) Span(double low, double high, double origin, double spacing, int count) =>
        ((int)Math.Clamp((low - origin) / spacing - 1, 0, count), (int)Math.Clamp((high - origin) / spacing, -1, count - 2));

    private static IEnumerable<Face> OfSquare(HeightGrid grid, int column, int row)
    {
        yield return Top(grid.Triangle(column, row, northWest: false));
        yield return Top(grid.Triangle(column, row, northWest: true));

        // Clockwise, so that the air is on each edge's left.
        (int Column, int Row)[] corners = [(column, row), (column, row + 1), (column + 1, row + 1), (column + 1, row)];
        (int Column, int Row)[] neighbours = [(column - 1, row), (column, row + 1), (column + 1, row), (column, row - 1)];
        for (var side = 0; side < 4; side++)
        {
            if (!grid.HasSquare(neighbours[side].Column, neighbours[side].Row))
            {
                var start = grid.Centre(corners[side].Column, corners[side].Row);
                var end = grid.Centre(corners[(side + 1) % 4].Column, corners[(side + 1) % 4].Row);
                var cliff = new Cell([start, end, end with { Z = end.Z - CliffHeight }, start with { Z = end.Z - CliffHeight }]);
                yield return new Face(cliff, Plane.On(new Segment(start.XY, end.XY)));
            }
        }
    }

    private static Face Top(Point3[] triangle)
    {
        var polygon = new Cell(triangle);
        return new Face(polygon, Plane.Through(triangle[0], polygon.AreaVector));
    }
}
