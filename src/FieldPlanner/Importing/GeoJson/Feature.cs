using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using NetTopologySuite.Geometries;

namespace FieldKit.Planner.Importing.GeoJson;

/// <summary>A GeoJSON feature, read leniently: its rings may be unclosed or crossed, to be repaired later.</summary>
internal sealed class Feature
{
    private readonly Entry entry;
    private readonly Dictionary<string, Node> properties = new(StringComparer.OrdinalIgnoreCase);

    private Feature(Entry entry)
    {
        this.entry = entry;

        // Some converters from OpenStreetMap put the tags one level down.
        foreach (var member in entry["properties"]["tags"].Node.Members.Concat(entry["properties"].Node.Members))
        {
            properties.TryAdd(member.Key.Trim(), member.Value);
        }

        Polygons = [.. PolygonsOf(entry["coordinates"].Exists || entry["geometries"].Exists ? entry : entry["geometry"])];
    }

    public string Id => entry["id"].Node.Text;

    /// <summary>What it is in IMDF.</summary>
    public string? Type => entry["feature_type"].Exists ? entry["feature_type"].Node.Text : Text("feature_type");

    /// <summary>Each is its outline, then its holes, in the file's coordinates. A closed line counts as one.</summary>
    public IReadOnlyList<Point2[][]> Polygons { get; }

    public string Description => $"{(Text("name", "ref") is { } name ? Spelling.Quote(name) : "one")} on line {entry.Line}";

    /// <summary>The features of a file, and the name of its coordinate system if it gives one.</summary>
    public static (List<Feature> Features, string System) ReadAll(byte[] bytes, string source)
    {
        var errors = new ErrorList(source);
        var root = Entry.Parse(bytes, errors);
        if (!root["features"].Exists && !root["geometry"].Exists && !root["coordinates"].Exists && !root["geometries"].Exists)
        {
            throw new InputException(source, root["sensors"].Exists
                ? "it is a site already; give it to 'fieldkit plan'"
                : "it has no 'features', so it is not GeoJSON; export it as a GeoJSON FeatureCollection");
        }

        List<Feature> features =
            [.. (root["features"].Exists ? root["features"].Items() : [root]).Select(item => new Feature(item))];
        errors.ThrowIfAny();
        return (features, root["crs"]["properties"]["name"].Node.Text);
    }

    /// <summary>
    /// The first of these properties that has a value. Of a name in several languages, the English or the first.
    /// </summary>
    public string? Text(params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            var value = properties.GetValueOrDefault(key);
            if (value.Members is [_, ..] languages)
            {
                value = languages.OrderBy(language => !language.Key.StartsWith("en", StringComparison.Ordinal)).First().Value;
            }

            var text = value.Kind == NodeKind.List ? string.Join(';', value.Items.Select(item => item.Text)) : value.Text.Trim();
            if (text.Length > 0)
            {
                return text;
            }
        }

        return null;
    }

    public Geometry Shape(Func<Point2, Point2> place) => Outlines.Together(
        Polygons.Select(rings => Array.ConvertAll(rings, ring => Array.ConvertAll(ring, corner => place(corner))))
            .Select(rings => Outlines.Polygon(rings[0], rings[1..])));

    private static IEnumerable<Point2[][]> PolygonsOf(Entry geometry) => (geometry["type"].Node.Text.ToLowerInvariant() switch
    {
        "polygon" => [Rings(geometry["coordinates"])],
        "multipolygon" => geometry["coordinates"].Items().Select(Rings),
        "linestring" when Ring(geometry["coordinates"]) is { Length: > 3 } line && line[0] == line[^1] => [[line]],
        "geometrycollection" => geometry["geometries"].Items().SelectMany(PolygonsOf),
        _ => [],
    }).Where(rings => rings is [{ Length: >= 3 }, ..]);

    private static Point2[][] Rings(Entry rings) => Array.ConvertAll(rings.Items(), Ring);

    private static Point2[] Ring(Entry ring) => Array.ConvertAll(ring.Items(), Corner);

    private static Point2 Corner(Entry corner)
    {
        if (corner.Items() is [{ Exists: true } x, { Exists: true } y, ..])
        {
            return new Point2(x.Number(-1e12, 1e12) ?? 0, y.Number(-1e12, 1e12) ?? 0);
        }

        corner.Expected("rings of corners, each [longitude, latitude]");
        return default;
    }
}
