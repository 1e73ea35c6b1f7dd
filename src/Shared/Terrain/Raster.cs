using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Terrain;

/// <summary>A grid of heights as its file gives it, in the file's own units.</summary>
/// <param name="Columns">Cells from west to east.</param>
/// <param name="Rows">Cells from north to south.</param>
/// <param name="SouthWest">The centre of the south-west cell.</param>
/// <param name="Spacing">Between centres, eastward and northward.</param>
/// <param name="Heights">Row by row from the north; NaN where there is no data.</param>
internal sealed record Raster(int Columns, int Rows, Point2 SouthWest, Point2 Spacing, double[] Heights)
{
    /// <summary>2,048 by 2,048: as much as a plan can embed and still be read in a second or two.</summary>
    public const int MostCells = 1 << 22;

    public const double FinestMetres = 0.001;

    /// <summary>What the file itself says of its units.</summary>
    public GridUnits? Units { get; init; }

    /// <summary>The EPSG code of a projection that the file names without its unit.</summary>
    public int? ProjectionOfUnknownUnit { get; init; }

    public static string? FaultOfSize(double columns, double rows) => (columns, rows) switch
    {
        _ when !double.IsInteger(columns) || !double.IsInteger(rows) || columns < 2 || rows < 2 =>
            $"the grid has {columns} columns and {rows} rows; it needs a whole number of each, at least 2",
        _ when columns * rows > MostCells =>
            $"the grid has {columns} by {rows} cells, past the limit of {MostCells:N0}; crop it or resample it to larger cells",
        _ => null,
    };

    /// <summary>
    /// NaN for the file's no-data value, and for the usual ones, which no ground has, whether it declares them or not.
    /// </summary>
    public static double HeightOf(double value, double? noData) =>
        value == noData || value is -9999 or -99999 or -32767 or -32768 || !(Math.Abs(value) < 1e30) ? double.NaN : value;
}
