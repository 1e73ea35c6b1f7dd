using System.IO.Compression;
using FieldKit.Planner.Importing;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Importing;

public class GeoJsonImportTests
{
    private const string West = "[[10, 60], [10.0001, 60], [10.0001, 60.0001], [10, 60.0001], [10, 60]]";
    private const string East = "[[10.0001, 60], [10.0002, 60], [10.0002, 60.0001], [10.0001, 60.0001], [10.0001, 60]]";

    private static readonly string Tagged = Collection(
        Feature("""{"indoor": "room", "name": "Café", "level": "-1-0"}""", West),
        Feature("""{"indoor": "corridor"}""", East, "LineString"),
        Feature("""{"indoor": "room", "name": "Line", "level": 0}""", "[[10, 60], [10.0001, 60]]", "LineString"),
        Feature("""{"building": "yes"}""", West));

    [Fact]
    public void IndoorTagsChooseTheRoomsAndTheirLevels()
    {
        var plan = Imported.From(Tagged, "a.geojson");

        // A degree at 60° north is 55.80 km of longitude and 111.41 km of latitude.
        Assert.Equal(["café-1", "café-2", "corridor"], plan.Ids);
        plan.AssertBounds("café-1", 0, 0, -3.5, 5.58, 11.141, -0.5);
        Assert.Equal("0", plan.Room("corridor").Level);
        Assert.Contains("rooms drawn as a line or a point (1): 'Line'", plan.Notes);
        var corner = new MapProjection(plan.Site.Origin!.LonLat!.Value).ToLonLat(plan.Room("corridor").Shape.Footprint.High);
        Assert.True(corner.DistanceTo(new Point2(10.0002, 60.0001)) < 1e-8);
    }

    [Fact]
    public void PlainPolygonsInMetresAreRepaired()
    {
        var plan = Imported.From(
            Collection(
                Feature("""{"name": "Open", "height": "2,5"}""", "[[0, 0], [3, 0], [3, 0], [6, 0], [6, 4], [0, 4]]"),
                Feature("""{"name": "Bow"}""", "[[10, 0], [14, 4], [14, 0], [10, 4], [10, 0]]")),
            "a.json");

        plan.AssertBounds("open", 0, 0, 0, 6, 4, 2.5);
        Assert.Equal((4, 4, 4), (plan.Room("open").Shape.Footprint.Outline.Length, plan.Area("bow-1"), plan.Area("bow-2")));
        Assert.Contains("crossed or touched themselves (1): Bow", plan.Notes);
    }

    [Theory]
    [InlineData("venue")]
    [InlineData("venue.zip")]
    public void ImdfUnitsJoinTheirLevels(string name)
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder.PathOf("venue"));
        folder.Write("venue/level.geojson", Collection(
            """{"id": "L", "properties": {"ordinal": 2, "name": {"fr": "Étage", "en": "Top"}}}"""));
        folder.Write("venue/unit.geojson", Collection(
            Feature("""{"level_id": "L", "category": "office", "name": {"de": "Büro"}}""", West),
            Feature("""{"level_id": "L", "category": "concrete", "name": null}""", East)));
        ZipFile.CreateFromDirectory(
            folder.PathOf("venue"), folder.PathOf("venue.zip"), CompressionLevel.Fastest, includeBaseDirectory: true);

        var room = Assert.Single(Importer.Import(new ImportRequest(folder.PathOf(name))).Rooms);

        Assert.Equal(("büro", "Büro", "Top", 7), (room.Id, room.Name, room.Level, room.Shape.Floor));
    }

    [Fact]
    public void EveryMutantEndsInASiteOrAClearError() => Imported.AssertSurvivesMutation(Tagged, "a.geojson");

    private static string Collection(params string[] features) =>
        $$"""{"type": "FeatureCollection", "features": [{{string.Join(",\n", features)}}]}""";

    private static string Feature(string properties, string ring, string type = "Polygon") =>
        $$"""{"properties": {{properties}}, "geometry": {"type": "{{type}}", "coordinates": {{(type == "Polygon" ? $"[{ring}]" : ring)}} } }""";
}
