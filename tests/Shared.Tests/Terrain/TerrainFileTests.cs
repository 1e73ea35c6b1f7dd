using System.Runtime.InteropServices;
using System.Text;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;
using FieldKit.Testing;

namespace FieldKit.Shared.Tests.Terrain;

public sealed class TerrainFileTests : IDisposable
{
    private const string Header = "ncols 3\nnrows 2\nxllcorner 1000\nyllcorner 2000\ncellsize 10\n";
    private const string Rows = "1 2 -9999\n4 5.5 6\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Header + Rows)]
    [InlineData(Header + "NODATA_value 0\n1 2 0 4\n5.5 6")]
    [InlineData("\uFEFFA hill\r\nNCOLS\t3\r\nNROWS\t2\r\n\r\nXLLCENTER\t1005,0\r\nYLLCENTER\t2005\r\ndx 10\r\ndy "
        + "10\r\nnodata_value nan\r\n1\t2\tnan\r\n4\t5,5\t6\r\n")]
    public void AnAsciiGridGivesCentresFromTheSouthWest(string text) => AssertIsTheHill(Read(text).Terrain!.Surface);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AGeoTiffGivesTheSameGrid(bool pixelIsPoint) => AssertIsTheHill(Read(Tiff(pixelIsPoint)).Terrain!.Surface);

    [Fact]
    public void AProjectionThatMayBeInFeetNeedsItsUnit()
    {
        var tiff = Tiff(false, projection: 2263);

        Assert.Contains("EPSG 2263", Assert.Throws<InputException>(() => Read(tiff)).Message);
        Assert.Equal(3.048, Read(tiff, ", units: ft").Terrain!.Surface.Spacing.X, 1e-9);
    }

    [Fact]
    public void HeightsInSurveyFeetBecomeMetres() =>
        Assert.Equal(1.2192, Read(Tiff(false, heightSystem: 6360)).Terrain!.Surface.Heights[0], 1e-4);

    [Fact]
    public void NumbersThatFillNoWholeBytesAreRefused() =>
        Assert.Contains("kind of number", Assert.Throws<InputException>(() => Read(Tiff(false, bits: 36))).Message);

    [Fact]
    public void DegreesBecomeMetresAndThePlaceIsKept()
    {
        var site = Read("ncols 3\nnrows 2\nxllcenter 10\nyllcenter 60\ncellsize 0.001\n" + Rows);

        // A degree at 60° north is 55.80 km of longitude and 111.41 km of latitude.
        Assert.Equal(55.80, site.Terrain!.Surface.Spacing.X, 0.01);
        Assert.Equal(111.41, site.Terrain.Surface.Spacing.Y, 0.01);
        Assert.Equal(new Point2(10, 60), site.Origin!.LonLat);
    }

    [Fact]
    public void FeetComeFromTheKeyOrTheProjectionFile()
    {
        Assert.Equal(3.048, Read(Header + Rows, ", units: ft").Terrain!.Surface.Spacing.X, 1e-9);

        folder.Write("hill.prj", """PROJCS["x",GEOGCS["y",UNIT["Degree",0.017]],UNIT["Foot",0.3048]]""");
        Assert.Equal(4 * 0.3048, Read(Header + Rows).Terrain!.Surface.Heights[0], 1e-9);
    }

    [Fact]
    public void APlanEmbedsTheSurface() =>
        AssertIsTheHill(SiteDocument.Parse(SiteDocument.ToJson(Read(Header + Rows)), "plan.json").Terrain!.Surface);

    [Theory]
    [InlineData(Header + "1 2 3\n4 5", "truncated: it ends after 5 heights")]
    [InlineData(Header + Rows + "7", "line 8: there are more than the 6 heights")]
    [InlineData(Header + "1 2 3\n4 five 6", "line 7: 'five' is not a height")]
    [InlineData(Header + "1 2 3\n4 -88888 6", "declare it as the no-data value")]
    [InlineData("ncols 3\nnrows 2\ncellsize 10\n" + Rows, "no xllcorner")]
    [InlineData("ncols 90000\nnrows 90000\n1", "past the limit")]
    [InlineData("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 0.02\n" + Rows, "'units: degrees' or 'units: m'")]
    public void AFaultyGridIsRefusedWithItsCause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void ATruncatedGeoTiffIsRefused() =>
        Assert.Contains("truncated", Assert.Throws<InputException>(() => Read(Tiff(false)[..^8])).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryMutantEndsInAGridOrAClearError(bool tiff)
    {
        var (read, refused) = Mutants.Feed(tiff ? Tiff(false) : Encoding.ASCII.GetBytes(Header + Rows), bytes =>
        {
            var grid = TerrainFile.InMetres(TerrainFile.Parse(bytes, "hill"), GridUnits.Of(LengthUnit.Metre), "hill").Grid;
            Assert.Equal(grid.Columns * grid.Rows, grid.Heights.Length);
            Assert.DoesNotContain(grid.Heights, double.IsInfinity);
        });

        Assert.True(read > 0 && refused > 0);
    }

    private static void AssertIsTheHill(HeightGrid grid)
    {
        Assert.Equal((3, 2, new Point2(1005, 2005), new Point2(10, 10)), (grid.Columns, grid.Rows, grid.Origin, grid.Spacing));
        Assert.Equal([4, 5.5, 6, 1, 2, double.NaN], grid.Heights.ToArray());
    }

    /// <summary>One strip of single-precision heights, laid out by hand: header, directory, long values, heights.</summary>
    private static byte[] Tiff(bool pixelIsPoint, short projection = 32632, short heightSystem = 5703, short bits = 32)
    {
        const short Ascii = 2, Short = 3, Double = 12;
        const int ValuesAt = 200, HeightsAt = 400;
        static (short, int, byte[]) Shorts(params short[] values) =>
            (Short, values.Length, MemoryMarshal.AsBytes(values.AsSpan()).ToArray());
        static (short, int, byte[]) Doubles(params double[] values) =>
            (Double, values.Length, MemoryMarshal.AsBytes(values.AsSpan()).ToArray());
        (int Tag, (short Type, int Count, byte[] Bytes) Value)[] fields =
        [
            (256, Shorts(3)), (257, Shorts(2)), (258, Shorts(bits)), (262, Shorts(1)), (273, Shorts(HeightsAt)),
            (279, Shorts(24)), (339, Shorts(3)),
            (33550, Doubles(10, 10, 0)),
            (33922, pixelIsPoint ? Doubles(0, 0, 0, 1005, 2015, 0) : Doubles(0, 0, 0, 1000, 2020, 0)),
            (34735, Shorts(1, 1, 1, 4, 1024, 0, 1, 1, 1025, 0, 1, (short)(pixelIsPoint ? 2 : 1),
                3072, 0, 1, projection, 4096, 0, 1, heightSystem)),
            (42113, (Ascii, 6, "-77.7\0"u8.ToArray())),
        ];
        var (file, free) = (new byte[HeightsAt + 24], ValuesAt);
        using var writer = new BinaryWriter(new MemoryStream(file));
        writer.Write([(byte)'I', (byte)'I', 42, 0, 8, 0, 0, 0, (byte)fields.Length, 0]);
        foreach (var (tag, (type, count, bytes)) in fields)
        {
            writer.Write((ushort)tag);
            writer.Write(type);
            writer.Write(count);
            writer.Write(bytes.Length == 2 ? BitConverter.ToInt16(bytes) : free);
            bytes.CopyTo(file, free);
            free += bytes.Length;
        }

        MemoryMarshal.AsBytes<float>([1, 2, -77.7f, 4, 5.5f, 6]).CopyTo(file.AsSpan(HeightsAt));
        return file;
    }

    private Site Read(string text, string more = "") => Read(Encoding.UTF8.GetBytes(text), more);

    private Site Read(byte[] bytes, string more = "")
    {
        File.WriteAllBytes(folder.PathOf("hill.asc"), bytes);
        return SiteDocument.Read(
            folder.Write("site.yaml", $"sensors: [{{id: s, range: 30}}]\nterrain: {{file: hill.asc{more}}}"));
    }
}
