using System.Text.Json;
using System.Xml.Linq;
using FieldKit.Shared.Documents;
using FieldKit.Testing;
using static FieldKit.Planner.Tests.Reporting.ReportRun;

namespace FieldKit.Planner.Tests.Reporting;

public sealed class ExportTests
{
    [Fact]
    public async Task TheSvgShowsPositionsLinksAndHolesAndKeepsNamesAsText()
    {
        var svg = XElement.Parse(await FileAsync(Plan, "plan.SVG", "--failed", "store-01"));

        var map = svg.Descendants().Single(element => element.Attribute("class")?.Value == "level");
        List<XElement> All(string kind) => [.. map.Descendants().Where(element => element.Attribute("class")?.Value == kind)];
        Assert.Equal(["<b>=1+1", "store"], All("name").Select(name => name.Value));
        Assert.Equal(["depth 1", "0 of 1"], All("note").Select(note => note.Value));
        Assert.Single(All("position"));
        Assert.Single(All("position failed"));
        Assert.Single(All("link"));
        Assert.NotEmpty(All("hole"));
    }

    [Fact]
    public async Task TheCsvGivesTheWallsAndKeepsAFormulaAsText()
    {
        var rows = (await FileAsync(Plan.Replace("hall-01", "\"=1+1\""), "plan.csv")).Split('\n');

        Assert.Equal(
            "'=1+1,2.5,1.5,3,hall,heat,sensor,'=1+1,100,false,Floor plan,40,ceiling,3,south wall,1.5,west wall,2.5,false",
            rows[1]);
    }

    [Fact]
    public async Task TheCsvReadsBackAsAListOfPositions()
    {
        var plan = Plan.Replace("hall-01", "\"=Küche, 1\"").Replace("id: store-01,", "id: store-01, node: null, role: relay,")
            + "  - {id: porch, at: [-1, 2, 3], room: null, always_on: true, failed: true, battery: 40, node: n1}\n";
        using var folder = new ScratchFolder();
        folder.Write("list.csv", await FileAsync(plan, "list.csv"));

        var again = SiteDocument.Read(folder.Write("site.yaml", plan.Split("positions:")[0] + "positions: list.csv"));

        Assert.Equal(
            SiteDocument.Parse(plan, "plan").Positions,
            again.Positions.Select(position => position with { Sensor = null }));
    }

    [Fact]
    public async Task TheGeoJsonIsInLongitudeAndLatitude()
    {
        var features = JsonElement.Parse(await FileAsync(Plan + "origin: {lon_lat: [10, 60]}", "plan.geojson"))
            .GetProperty("features");

        var byKind = features.EnumerateArray()
            .ToLookup(feature => feature.GetProperty("properties").GetProperty("kind").GetString());
        var at = byKind["position"].Last().GetProperty("geometry").GetProperty("coordinates");

        // At 60° north a degree is 55,800 m eastward and 111,412 m northward.
        Assert.Equal(10 + 9 / 55_800.0, at[0].GetDouble(), 1e-8);
        Assert.Equal(60 + 2.25 / 111_412, at[1].GetDouble(), 1e-8);
        Assert.Equal("<b>=1+1", byKind["zone"].First().GetProperty("properties").GetProperty("name").GetString());
        Assert.Equal(2, byKind["link"].Count());
    }

    [Fact]
    public async Task GeoJsonWithoutAnOriginSaysThatItIsInMetres() =>
        Assert.Contains("its own metres", (await OfAsync(Plan, "plan.geojson")).Error);

    [Fact]
    public async Task TheDxfIsInTheCoordinatesAndUnitOfTheDrawing()
    {
        var groups = await DxfAsync(Plan + "origin: {drawing: [100000, -2000], drawing_unit: 0.001}");

        Assert.Contains("9 $INSUNITS|70 4|", groups);
        Assert.Contains("0 CIRCLE|8 FIELDKIT-SENSORS|10 109000.0|20 250.0|30 3000.0|40 150.0|", groups);
        Assert.EndsWith("0 ENDSEC|0 EOF", groups);
    }

    [Fact]
    public async Task ANameCannotBreakOutOfItsDxfText() =>
        Assert.Contains(@"|1 K\U+00FCche \U+005CP\U+0025%d\U+005EJ|",
            await DxfAsync(Plan.Replace("hall-01", @"'Küche \P%%d^J'")));

    private static async Task<string> DxfAsync(string plan)
    {
        var lines = (await FileAsync(plan, "plan.dxf")).TrimEnd().Split("\r\n");
        return string.Join('|', lines.Chunk(2).Select(group => $"{group[0].Trim()} {group[1]}"));
    }
}
