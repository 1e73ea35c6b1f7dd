using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Terrain;

/// <summary>Reads a GeoTIFF with one band of heights, in strips or tiles.</summary>
internal sealed class GeoTiff(Tiff tiff, string source)
{
    private const string Damaged = "the GeoTIFF is truncated or damaged; copy or export it again";
    private const string UnsupportedNumbers = "its kind of number is not supported; export the heights as Float32 or Int16";

    public static bool IsTiff(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static Raster Parse(byte[] bytes, string source)
    {
        if (bytes is [(byte)'M', _, _, 43, ..])
        {
            throw new InputException(source, "a big-endian BigTIFF is not supported; export it as a plain GeoTIFF");
        }

        Tiff.SetErrorHandler(new Silence());
        try
        {
            CheckDirectory(bytes, source);
            using var tiff = Tiff.ClientOpen(source, "r", new MemoryStream(bytes), new TiffStream())
                ?? throw new InputException(source, Damaged);
            return new GeoTiff(tiff, source).Read();
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // The library meets a damaged file with whatever exception its arithmetic leads to.
            throw new InputException(source, Damaged);
        }
    }

    // The library allocates for whatever counts and sizes the directory claims, so they are held to the file's own size first.
    private static void CheckDirectory(byte[] bytes, string source)
    {
        long NumberAt(long at, int size) =>
            (long)new BigInteger(bytes.AsSpan(checked((int)at), size), isUnsigned: true, isBigEndian: bytes[0] == 'M');
        var (word, countSize) = bytes[2] == 43 ? (8, 8) : (4, 2);
        var directory = NumberAt(word, word);
        var size = new Dictionary<long, long>();
        for (var i = 0; i < NumberAt(directory, countSize); i++)
        {
            const int ShortType = 3;
            var entry = directory + countSize + i * (4 + 2 * word);
            size[NumberAt(entry, 2)] = NumberAt(entry + 4 + word, NumberAt(entry + 2, 2) == ShortType ? 2 : 4);
            if (NumberAt(entry + 4, word) > bytes.Length)
            {
                throw new InputException(source, Damaged);
            }
        }

        if (Raster.FaultOfSize(size[(int)TiffTag.IMAGEWIDTH], size[(int)TiffTag.IMAGELENGTH]) is { } fault)
        {
            throw new InputException(source, fault);
        }
    }

    private Raster Read()
    {
        var (columns, rows) = (Number(TiffTag.IMAGEWIDTH), Number(TiffTag.IMAGELENGTH));
        if (Number(TiffTag.SAMPLESPERPIXEL) is not 1 and var bands)
        {
            throw new InputException(source, $"it has {bands} bands, as a picture does; export one band of heights");
        }

        var tags = new GeoTags(tiff, source);
        var (northWest, step) = tags.Placement();
        var heights = ReadHeights(columns, rows, tags);
        if (step.Y > 0)
        {
            heights = [.. heights.Chunk(columns).Reverse().SelectMany(row => row)];
        }

        var southWest = northWest with { Y = Math.Min(northWest.Y, northWest.Y + step.Y * (rows - 1)) };
        return new Raster(columns, rows, southWest, new Point2(step.X, Math.Abs(step.Y)), heights)
        {
            Units = tags.Units(),
            ProjectionOfUnknownUnit = tags.ProjectionOfUnknownUnit,
        };
    }

    private double[] ReadHeights(int columns, int rows, GeoTags tags)
    {
        var compression = (Compression)Number(TiffTag.COMPRESSION);
        if (!tiff.IsCodecConfigured(compression))
        {
            throw new InputException(
                source, $"its compression (number {(int)compression}) is not supported; export it with LZW, Deflate or none");
        }

        // A strip is a tile as wide as the picture.
        var tiled = tiff.IsTiled();
        var width = tiled ? Number(TiffTag.TILEWIDTH) : columns;
        var length = tiled
            ? Number(TiffTag.TILELENGTH)
            : Number(TiffTag.ROWSPERSTRIP) is > 0 and var some && some < rows ? some : rows;
        if ((long)columns * rows > Raster.MostCells || width < 1 || length < 1 || (long)width * length > 4 * Raster.MostCells)
        {
            throw new InputException(source, Damaged);
        }

        if (!tiled)
        {
            // The library divides by zero on the standard's default, which is one strip for all rows.
            tiff.SetField(TiffTag.ROWSPERSTRIP, length);
        }

        var (format, bits) = ((SampleFormat)Number(TiffTag.SAMPLEFORMAT), Number(TiffTag.BITSPERSAMPLE));
        var size = bits % 8 == 0 ? bits / 8 : throw new InputException(source, UnsupportedNumbers);
        var (noData, (scale, offset)) = (tags.NoData(), tags.Scaling());
        noData = format == SampleFormat.IEEEFP && size == 4 ? (float?)noData : noData;
        var (heights, block) = (new double[columns * rows], new byte[width * length * Math.Clamp(size, 1, 8)]);
        var across = (columns + width - 1) / width;
        for (var index = 0; index < across * ((rows + length - 1) / length); index++)
        {
            var (top, left) = (index / across * length, index % across * width);
            var (usedRows, usedColumns) = (Math.Min(length, rows - top), Math.Min(width, columns - left));
            var present = ReadBlock(index, block, usedRows * width * size);
            for (var i = 0; i < usedRows * usedColumns; i++)
            {
                var (row, column) = Math.DivRem(i, usedColumns);
                var value = present ? Sample(block.AsSpan((row * width + column) * size), format, size) : double.NaN;

                // A tenth of a millimetre keeps the noise of single precision out of the plan.
                heights[(top + row) * columns + left + column] = Math.Round(Raster.HeightOf(value, noData) * scale + offset, 4);
            }
        }

        return heights;
    }

    /// <summary>False for a block that a sparse file leaves out.</summary>
    private bool ReadBlock(int index, byte[] block, int needed)
    {
        if (tiff.RawStripSize(index) <= 0)
        {
            return false;
        }

        var read = tiff.IsTiled()
            ? tiff.ReadEncodedTile(index, block, 0, block.Length)
            : tiff.ReadEncodedStrip(index, block, 0, needed);
        return read >= needed ? true : throw new InputException(source, Damaged);
    }

    private double Sample(ReadOnlySpan<byte> bytes, SampleFormat format, int size) => (format, size) switch
    {
        (SampleFormat.IEEEFP, 4) => MemoryMarshal.Read<float>(bytes),
        (SampleFormat.IEEEFP, 8) => MemoryMarshal.Read<double>(bytes),
        (SampleFormat.INT, 1) => (sbyte)bytes[0],
        (SampleFormat.INT, 2) => MemoryMarshal.Read<short>(bytes),
        (SampleFormat.INT, 4) => MemoryMarshal.Read<int>(bytes),
        (SampleFormat.UINT, 1) => bytes[0],
        (SampleFormat.UINT, 2) => MemoryMarshal.Read<ushort>(bytes),
        (SampleFormat.UINT, 4) => MemoryMarshal.Read<uint>(bytes),
        _ => throw new InputException(source, UnsupportedNumbers),
    };

    private int Number(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    /// <summary>The library would print its warnings on the console.</summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
