using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Terrain;

/// <summary>The tags that tie a TIFF to the ground, by the OGC GeoTIFF standard, and GDAL's for no-data and scaling.</summary>
internal sealed class GeoTags(Tiff tiff, string source)
{
    private const int PixelScaleTag = 33550;
    private const int TiePointTag = 33922;
    private const int TransformationTag = 34264;
    private const int KeyDirectoryTag = 34735;
    private const int MetadataTag = 42112;
    private const int NoDataTag = 42113;

    private const int ModelTypeKey = 1024;
    private const int RasterTypeKey = 1025;
    private const int ProjectionKey = 3072;
    private const int LinearUnitKey = 3076;
    private const int VerticalSystemKey = 4096;
    private const int VerticalUnitKey = 4099;

    private const int Projected = 1;
    private const int Geographic = 2;

    /// <summary>The centre of the first cell, and the step to the next column and the next row.</summary>
    public (Point2 First, Point2 Step) Placement()
    {
        var (corner, step) = (Values<double>(PixelScaleTag), Values<double>(TiePointTag),
            Values<double>(TransformationTag)) switch
        {
            ([var dx, var dy, ..], [var column, var row, _, var x, var y, _], _) =>
                (new Point2(x - column * dx, y + row * dy), new Point2(dx, -dy)),
            (_, _, [var dx, 0, _, var x, 0, var dy, _, var y, ..]) => (new Point2(x, y), new Point2(dx, dy)),
            (_, [], []) => throw new InputException(source, "it is a plain TIFF, with no cell size; export it as a GeoTIFF"),
            _ => default,
        };
        if (!(step.X > 0 && Math.Abs(step.Y) > 0))
        {
            throw new InputException(source, "its grid is rotated or warped; export it with north up");
        }

        const int PixelIsPoint = 2;
        return (Key(RasterTypeKey) == PixelIsPoint ? corner : corner + step * 0.5, step);
    }

    /// <summary>Since version 1.1 a file may give only its projection's EPSG code, and many of those are in feet.</summary>
    public int? ProjectionOfUnknownUnit =>
        Key(ModelTypeKey) == Projected && Metres(Key(LinearUnitKey)) is null && Key(ProjectionKey) is { } code && !IsMetric(code)
            ? code
            : null;

    public GridUnits? Units()
    {
        var across = Metres(Key(LinearUnitKey)) ?? 1;
        var up = Metres(Key(VerticalUnitKey) ?? UnitOfHeights(Key(VerticalSystemKey)));
        return Key(ModelTypeKey) switch
        {
            Geographic => new GridUnits(null, up ?? 1),
            Projected when ProjectionOfUnknownUnit is null =>
                new GridUnits(across, up ?? across) { IsWebMercator = Key(ProjectionKey) is 3857 or 3785 },
            _ => null,
        };
    }

    public double? NoData() => NumberText.Plain(Text(NoDataTag));

    /// <summary>Heights are often stored as whole decimetres or centimetres.</summary>
    public (double Scale, double Offset) Scaling() => (Metadata("scale") ?? 1, Metadata("offset") ?? 0);

    /// <summary>The UTM zones on the usual datums, Web Mercator, and the common national grids.</summary>
    private static bool IsMetric(int projection) => projection
        is (>= 32601 and <= 32660) or (>= 32701 and <= 32760) or (>= 25828 and <= 25838) or (>= 26901 and <= 26923)
        or (>= 6330 and <= 6348) or (>= 28348 and <= 28358) or (>= 7846 and <= 7859)
        or 3857 or 3785 or 2056 or 2154 or 2193 or 3035 or 27700 or 28992;

    /// <summary>The North American height systems come in feet as well as metres.</summary>
    private static int? UnitOfHeights(int? system) => system switch
    {
        5703 => 9001,
        8228 => 9002,
        5702 or 6360 => 9003,
        _ => null,
    };

    private static double? Metres(int? unitCode) => unitCode switch
    {
        9001 => 1,
        9002 => 0.3048,
        9003 => 1200.0 / 3937,
        _ => null,
    };

    private double? Metadata(string role) =>
        NumberText.Plain(Regex.Match(Text(MetadataTag), $"role=\"{role}\">([^<]{{1,40}})<").Groups[1].Value);

    // After a header of four numbers, each key is its id, the tag that holds its value (0: in place), a count and the value.
    private int? Key(int id) =>
        Values<ushort>(KeyDirectoryTag).Chunk(4).Skip(1).FirstOrDefault(key => key is [_, 0, _, _] && key[0] == id)?[3];

    private string Text(int tag) => Encoding.ASCII.GetString(Values<byte>(tag)).TrimEnd('\0');

    private T[] Values<T>(int tag)
        where T : struct =>
            tiff.GetField((TiffTag)tag) is [.., var value] ? MemoryMarshal.Cast<byte, T>(value.GetBytes()).ToArray() : [];
}
