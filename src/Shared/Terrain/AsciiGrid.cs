using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Terrain;

/// <summary>Reads an ESRI ASCII grid: a header of keys and numbers, then the heights row by row from the north.</summary>
internal sealed class AsciiGrid(string source)
{
    private const string Separators = " \t;\u00A0";

    private static readonly string[] Keys =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    private readonly Dictionary<string, double> header = [];
    private readonly List<double> heights = [];
    private int expected;
    private int line;

    public static Raster Parse(string text, string source)
    {
        var grid = new AsciiGrid(source);
        foreach (var range in text.AsSpan().Split('\n'))
        {
            grid.line++;
            grid.ReadLine(text.AsSpan(range).Trim());
        }

        return grid.Finish();
    }

    private static bool IsNoData(ReadOnlySpan<char> word) =>
        word is "*" || word.TrimStart("+-").Equals("nan", StringComparison.OrdinalIgnoreCase)
            || word.Equals("null", StringComparison.OrdinalIgnoreCase);

    private void ReadLine(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text[0] == '#')
        {
            return;
        }

        var firstWord = text[..(text.IndexOfAny(Separators + ":=") is >= 0 and var end ? end : text.Length)];
        if (expected == 0 && char.IsLetter(text[0]) && !IsNoData(firstWord))
        {
            ReadKey(firstWord.ToString(), text[firstWord.Length..].Trim(Separators + ":="));
            return;
        }

        if (expected == 0)
        {
            var (columns, rows) = (Required("ncols"), Required("nrows"));
            expected = Raster.FaultOfSize(columns, rows) is { } fault
                ? throw new InputException(source, fault)
                : (int)(columns * rows);
        }

        double? noData = header.TryGetValue("nodata_value", out var declared) ? declared : null;
        foreach (var range in text.SplitAny(Separators))
        {
            if (text[range] is { IsEmpty: false } word)
            {
                var value = IsNoData(word)
                    ? double.NaN
                    : NumberText.Ungrouped(word) ?? throw Error($"{Spelling.Quote(word.ToString())} is not a height");
                heights.Add(Raster.HeightOf(value, noData));
            }

            if (heights.Count > expected)
            {
                throw Error($"there are more than the {expected:N0} heights that ncols and nrows promise; correct the header");
            }
        }
    }

    private void ReadKey(string written, ReadOnlySpan<char> value)
    {
        var key = written.ToLowerInvariant().Replace("centre", "center") is var lower && lower == "nodata"
            ? "nodata_value"
            : lower;
        if (!Keys.Contains(key))
        {
            // A title may stand above the header.
            if (header.Count == 0 && line < 10)
            {
                return;
            }

            throw Error(header.Count == 0
                ? "it is neither an ESRI ASCII grid nor a GeoTIFF; export the terrain as one of these"
                : $"unknown key {Spelling.Quote(written)}{Spelling.Suggestion(written, Keys)}");
        }

        var number = key == "nodata_value" && IsNoData(value) ? double.NaN : NumberText.Ungrouped(value);
        if (!header.TryAdd(key, number ?? throw Error($"{key} {Spelling.Quote(value.ToString())} is not a number")))
        {
            throw Error($"{key} is given twice; remove one");
        }
    }

    private Raster Finish()
    {
        var (columns, rows) = (Required("ncols"), Required("nrows"));
        if (heights.Count < expected || expected == 0)
        {
            var found = $"{heights.Count:N0} heights where ncols and nrows promise {columns * rows:N0}";
            throw Error($"the grid is truncated: it ends after {found}; copy or export it again");
        }

        var spacing = header.ContainsKey("dx")
            ? new Point2(Required("dx"), Required("dy"))
            : new Point2(1, 1) * Required("cellsize");
        if (spacing.X <= 0 || spacing.Y <= 0)
        {
            throw new InputException(source, "the cell size must be above 0");
        }

        var southWest = new Point2(Centre("x", spacing.X), Centre("y", spacing.Y));
        return new Raster((int)columns, (int)rows, southWest, spacing, [.. heights]);
    }

    private double Centre(string axis, double spacing) =>
        header.TryGetValue(axis + "llcenter", out var centre) ? centre : Required(axis + "llcorner") + spacing / 2;

    private double Required(string key) => header.TryGetValue(key, out var value)
        ? value
        : throw new InputException(
            source, $"the header has no {key}; an ESRI ASCII grid starts with ncols, nrows, xllcorner, yllcorner and cellsize");

    private InputException Error(string cause) => new(source, line, cause);
}
