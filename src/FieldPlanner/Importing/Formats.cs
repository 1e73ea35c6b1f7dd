using System.Text;
using System.Text.RegularExpressions;

namespace FieldKit.Planner.Importing;

internal enum PlanFormat
{
    GeoJson,
    Imdf,
    Dxf,
    Ifc,
    Table,
}

/// <summary>Tells a floor plan's format by its content, and says what to export in place of one that cannot be read.</summary>
internal static partial class Formats
{
    private const string Trace = "trace the rooms as closed polylines in a CAD program and export ASCII DXF, "
        + "or list them in a CSV file (id, x0, y0, x1, y1)";

    public static PlanFormat Of(byte[] bytes, ImportRequest request)
    {
        // Without its zeros and byte-order mark, the start of UTF-16 reads like any other.
        var start = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 4096)).Replace("\0", "")
            .TrimStart('\xEF', '\xBB', '\xBF', '\xFF', '\xFE').TrimStart();
        var extension = Path.GetExtension(request.Source).ToLowerInvariant();
        if (Advice(start, extension) is { } advice)
        {
            throw request.Refusal(advice);
        }

        return (start, extension) switch
        {
            _ when start.Contains("ISO-10303-21", StringComparison.Ordinal) => PlanFormat.Ifc,
            _ when DxfStart().IsMatch(start) => PlanFormat.Dxf,
            (['{', ..], _) or (_, ".geojson" or ".json") => PlanFormat.GeoJson,
            (_, ".dxf") => PlanFormat.Dxf,
            (_, ".ifc") => PlanFormat.Ifc,
            _ => PlanFormat.Table,
        };
    }

    private static string? Advice(string start, string extension) => extension switch
    {
        _ when start.Length == 0 => "it is empty",
        _ when start.StartsWith("AutoCAD Binary DXF", StringComparison.Ordinal) =>
            "it is a binary DXF; save the drawing as ASCII DXF",
        _ when Dwg().IsMatch(start) || (extension == ".dwg" && !DxfStart().IsMatch(start)) =>
            "DWG cannot be read; export the drawing as ASCII DXF (DXFOUT in AutoCAD, or the ODA File Converter)",
        _ when start.StartsWith("%PDF", StringComparison.Ordinal) || extension == ".pdf" =>
            $"a PDF has no rooms to read; ask its author to export DXF or IFC, or {Trace}",
        ".png" or ".jpg" or ".jpeg" or ".gif" or ".bmp" or ".tif" or ".tiff" or ".webp" or ".heic" or ".svg" =>
            $"an image has no rooms to read; {Trace}",
        _ when start is ['\x89', 'P', 'N', 'G', ..] or ['\xD8', '\xFF', ..] or ['G', 'I', 'F', '8', ..] =>
            $"an image has no rooms to read; {Trace}",
        ".rvt" or ".pln" or ".skp" or ".nwd" or ".dgn" or ".vwx" or ".ifcxml" =>
            "this format cannot be read; export the model as IFC (.ifc, with its spaces) or ASCII DXF",
        ".shp" or ".gpkg" or ".kml" or ".osm" or ".pbf" =>
            "this format cannot be read; export it as GeoJSON, from QGIS, JOSM or overpass turbo",
        ".yaml" or ".yml" => "it is a site already; give it to 'fieldkit plan'",
        ".asc" => "terrain is not imported; name the file in a site, as in terrain: {file: hill.asc}",
        _ => null,
    };

    [GeneratedRegex(@"^AC10\d\d")]
    private static partial Regex Dwg();

    [GeneratedRegex(@"^(999\s|0\s+SECTION\s)")]
    private static partial Regex DxfStart();
}
