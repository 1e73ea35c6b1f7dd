using System.Runtime.InteropServices;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Terrain;

/// <summary>Reads a terrain file into metres.</summary>
internal static class TerrainFile
{
    private const int MostMegabytes = 128;
    private const double Farthest = 1e8;

    /// <summary>
    /// The units are those stated, else those that the file or its <c>.prj</c> declares, else degrees if it looks so, else the
    /// site's. A grid in degrees gets its south-west centre at (0, 0), whose longitude and latitude are returned.
    /// </summary>
    public static (HeightGrid Grid, Point2? LonLat) Read(string path, GridUnits? stated, LengthUnit siteUnit)
    {
        var raster = Parse(InputFile.Read(path, MostMegabytes), path);
        var projection = Path.ChangeExtension(path, ".prj");
        var declared = raster.Units ?? (File.Exists(projection) ? GridUnits.OfProjection(TextFile.Read(projection, 1)) : null);
        return InMetres(raster, stated ?? declared ?? Guess(raster, path) ?? GridUnits.Of(siteUnit), path);
    }

    public static Raster Parse(byte[] bytes, string source) =>
        GeoTiff.IsTiff(bytes) ? GeoTiff.Parse(bytes, source) : AsciiGrid.Parse(TextFile.Decode(bytes, source), source);

    public static (HeightGrid Grid, Point2? LonLat) InMetres(Raster raster, GridUnits units, string source)
    {
        var (origin, spacing, lonLat) = Place(raster, units, source);
        var farCorner = origin + new Point2(spacing.X * raster.Columns, spacing.Y * raster.Rows);
        if (!(Math.Min(spacing.X, spacing.Y) >= Raster.FinestMetres && Math.Max(origin.Length, farCorner.Length) <= Farthest))
        {
            throw new InputException(
                source, $"its cells are {spacing} m and start at {origin} m, which no ground does; check the terrain's 'units'");
        }

        var heights = new double[raster.Heights.Length];
        for (var i = 0; i < heights.Length; i++)
        {
            var (fromNorth, column) = Math.DivRem(i, raster.Columns);

            // To a micrometre, so that the largest grid still fits in a plan.
            var height = Math.Round(raster.Heights[i] * units.Up, 6);
            heights[(raster.Rows - 1 - fromNorth) * raster.Columns + column] = Math.Abs(height) > 20_000
                ? throw new InputException(source,
                    $"row {fromNorth + 1} has a height of {height} m; if that marks missing data, "
                        + "declare it as the no-data value")
                : height;
        }

        return (new HeightGrid(
            raster.Columns, raster.Rows, origin, spacing, ImmutableCollectionsMarshal.AsImmutableArray(heights)), lonLat);
    }

    private static (Point2 Origin, Point2 Spacing, Point2? LonLat) Place(Raster raster, GridUnits units, string source)
    {
        var middleY = raster.SouthWest.Y + raster.Spacing.Y * (raster.Rows - 1) / 2;
        if (units.Across is { } metres)
        {
            var scale = units.IsWebMercator ? 1 / Math.Cosh(middleY / 6_378_137) : metres;
            return (raster.SouthWest * scale, raster.Spacing * scale, null);
        }

        if (!FitsTheGlobe(raster))
        {
            throw new InputException(
                source, $"it starts at {raster.SouthWest}, which is no longitude and latitude; check the terrain's 'units'");
        }

        var perDegree = new MapProjection(raster.SouthWest with { Y = middleY }).MetresPerDegree;
        var spacing = new Point2(Math.Round(raster.Spacing.X * perDegree.X, 4), Math.Round(raster.Spacing.Y * perDegree.Y, 4));
        return (default, spacing, raster.SouthWest);
    }

    // A hundredth of a degree is a kilometre, the coarsest of elevation models; a tenth of a metre is the finest of surveys.
    private static GridUnits? Guess(Raster raster, string source) => raster.Spacing.X switch
    {
        _ when raster.ProjectionOfUnknownUnit is { } code => throw new InputException(source,
            $"its projection (EPSG {code}) could be in metres or feet; give the terrain 'units: m' or 'units: ft'"),
        _ when !FitsTheGlobe(raster) => null,
        < 0.01 => GridUnits.Degrees,
        < 0.05 =>
            throw new InputException(source,
                $"a cell size of {raster.Spacing.X} could be degrees or a length; give the terrain 'units: degrees' or 'units: "
                    + "m'"),
        _ => null,
    };

    private static bool FitsTheGlobe(Raster raster) =>
        Math.Abs(raster.SouthWest.X) <= 360 && raster.SouthWest.Y > -89.9
            && raster.SouthWest.Y + raster.Spacing.Y * (raster.Rows - 1) < 89.9;
}
