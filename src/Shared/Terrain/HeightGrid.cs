using System.Collections.Immutable;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Terrain;

/// <summary>Cell centres joined into triangles; each square of four centres is split from south-west to north-east.</summary>
/// <param name="Columns">Centres from west to east.</param>
/// <param name="Rows">Centres from south to north.</param>
/// <param name="Origin">The south-west centre.</param>
/// <param name="Spacing">Metres between centres, eastward and northward.</param>
/// <param name="Heights">Row by row from the south; NaN where there is no data.</param>
internal sealed record HeightGrid(int Columns, int Rows, Point2 Origin, Point2 Spacing, ImmutableArray<double> Heights)
{
    public Point3 Centre(int column, int row) =>
        new(Origin.X + column * Spacing.X, Origin.Y + row * Spacing.Y, Heights[row * Columns + column]);

    /// <summary>Whether there is ground in the square north-east of this centre.</summary>
    public bool HasSquare(int column, int row)
    {
        var at = row * Columns + column;
        return column >= 0 && row >= 0 && column < Columns - 1 && row < Rows - 1
            && !double.IsNaN(Heights[at] + Heights[at + 1] + Heights[at + Columns] + Heights[at + Columns + 1]);
    }

    /// <summary>The south-west centre of every square with ground.</summary>
    public IEnumerable<(int Column, int Row)> Squares() =>
        from row in Enumerable.Range(0, Rows - 1)
        from column in Enumerable.Range(0, Columns - 1)
        where HasSquare(column, row)
        select (column, row);

    /// <summary>One half of a square, anticlockwise from above.</summary>
    public Point3[] Triangle(int column, int row, bool northWest) => northWest
        ? [Centre(column, row), Centre(column + 1, row + 1), Centre(column, row + 1)]
        : [Centre(column, row), Centre(column + 1, row), Centre(column + 1, row + 1)];

    /// <summary>The ground's height, or null where there is none.</summary>
    public double? HeightAt(Point2 point)
    {
        // A point on the edge of a square belongs to whichever neighbour has ground.
        const double Edge = 1e-7;
        var x = (point.X - Origin.X) / Spacing.X;
        var y = (point.Y - Origin.Y) / Spacing.Y;
        for (var side = 0; side < 4; side++)
        {
            var column = (int)Math.Floor(x + (side % 2 == 0 ? Edge : -Edge));
            var row = (int)Math.Floor(y + (side < 2 ? Edge : -Edge));
            if (HasSquare(column, row))
            {
                var (u, v) = (x - column, y - row);
                var middle = u >= v ? Centre(column + 1, row) : Centre(column, row + 1);
                return Centre(column, row).Z * (1 - Math.Max(u, v)) + middle.Z * Math.Abs(u - v)
                    + Centre(column + 1, row + 1).Z * Math.Min(u, v);
            }
        }

        return null;
    }
}
