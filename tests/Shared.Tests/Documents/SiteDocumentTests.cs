using System.Text;
using System.Text.Json;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Testing;
using static FieldKit.Shared.Tests.Documents.SiteSamples;

namespace FieldKit.Shared.Tests.Documents;

public class SiteDocumentTests
{
    [Fact]
    public void EveryKeyReachesTheModel()
    {
        var site = SiteDocument.Parse(Everything, "site.yaml");

        Assert.Equal(("north-wing", 2, 1), (site.Name, site.K, site.Spare));
        Assert.Equal(
            new SiteOrigin { LonLat = new(2.35, 48.85), Drawing = new(1000, -2000), MetresPerDrawingUnit = 0.001 }, site.Origin);
        Assert.Equal(new SensorType("heat", 5.3)
        {
            Shape = RangeShape.Cylinder,
            ThroughWalls = true,
            Cost = 40,
            BatteryHours = 9000,
        }, site.Sensors[0]);
        Assert.Equal(new Mounting
        {
            Surfaces = Surfaces.Ceiling | Surfaces.Walls,
            Step = 0.5,
            MinHeight = 2,
            Clearance = 0.1,
            Separation = 0.7,
        }, site.Mounting);
        Assert.Equal(new Room("hall", site.Rooms[0].Shape) { Name = "Main: \"hall\" #1", Level = "0", K = 3, Critical = true },
            site.Rooms[0]);
        Assert.Equal([90, 71], site.Rooms.Select(room => room.Shape.Footprint.Area));
        Assert.Equal((2.1, 3, 2.4), (site.Openings[0].Ceiling, site.Obstacles[0].Ceiling, site.KeepOut[0].Ceiling));
        Assert.Equal((1, true, 4, 4),
            (site.Targets[0].K, site.Targets[0].Critical, site.Targets[1].Corners.Length, site.Mounts[1].Corners.Length));
        Assert.Equal((1.5, true, new Point3(110, 200, 5.25)),
            (site.Terrain!.Height, site.Terrain.LineOfSight, site.Terrain.Surface.Centre(1, 0)));
        Assert.Equal(
            new RadioRules(15) { WallLoss = 3, Gateways = site.Radio!.Gateways, Mesh = false, RelayCost = 25 }, site.Radio);
        Assert.Equal(new DutyRules
        {
            SlotHours = 12,
            Slots = 10,
            MaxAwakeRun = 4,
            MaxCriticalRun = 2,
            MinCoveredSlots = 8,
            MinCoveredZones = 1,
        }, site.Duty);
        Assert.Equal(
            new Position("hall-01", new(5, 1.5, 3))
            {
                Room = "hall",
                Sensor = "7",
                Node = "z2m:hall east",
                Battery = 87.5,
                Failed = true,
                AlwaysOn = true,
            },
            site.Positions[0] with { Route = null });
        Assert.Equal((Role.Relay, null, "hall"), (site.Positions[1].Role, site.Positions[1].Node, site.Positions[1].Room));
        Assert.Equal([new SlotRange(0, 4), new SlotRange(5, 9)], site.Schedule!.Awake["hall-01"].ToArray());
        Assert.Equal(new DateTimeOffset(2026, 4, 3, 14, 30, 0, 250, TimeSpan.Zero), site.Schedule.StartsAt);
        Assert.Equal(40, site.Result!.Value.GetProperty("cost").GetInt32());
    }

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.yaml")]
    public void AWrittenPlanKeepsEverythingAndReadsBackTheSame(string name)
    {
        using var folder = new ScratchFolder();
        var site = SiteDocument.Parse(Everything, "site.yaml");

        SiteDocument.Write(site, folder.PathOf(name));

        Assert.Equal(SiteDocument.ToJson(site), SiteDocument.ToJson(SiteDocument.Read(folder.PathOf(name))));
        AssertHolds(
            Tree.Parse(Encoding.UTF8.GetBytes(Everything), "given"), Tree.Parse(File.ReadAllBytes(folder.PathOf(name)), name));
        Assert.Equal(name == "plan.json", File.ReadAllText(folder.PathOf(name)).StartsWith('{'));
    }

    [Theory]
    [InlineData("no")]
    [InlineData("1.10")]
    [InlineData("007")]
    [InlineData("<b>=1+1")]
    [InlineData("a: b, [c] # d")]
    [InlineData(" two\nlines\t\\ 🔥\u0085\u2028")]
    [InlineData("~")]
    [InlineData("<<")]
    public void AnyTextSurvivesAsAnId(string id)
    {
        var site = SiteDocument.Parse(Hall, "site.yaml");
        site = site with { Name = id, Rooms = [site.Rooms[0] with { Id = id }] };

        Assert.Equal(id, JsonElement.Parse(SiteDocument.ToJson(site)).GetProperty("name").GetString());
        Assert.Equal(id, SiteDocument.Parse(SiteDocument.ToJson(site), "plan.json").Rooms[0].Id);
        Assert.Equal(id, SiteDocument.Parse(SiteDocument.ToYaml(site), "plan.yaml").Rooms[0].Id);
    }

    [Theory]
    [InlineData("sensors: [{id: 1, range: 5}]\ntargets: [{id: 1.10, at: [0, 0, 0]}]")]
    [InlineData("""{"sensors": [{"id": 1, "range": 5}], /* note */ "targets": [{"id": 1.10, "at": [0, 0, 0]},]}""")]
    [InlineData("{sensors: [{id: 1, range: 5}], targets: [{id: 1.10, at: [0, 0, 0]}]}")]
    public void NumericIdsKeepTheirSpelling(string text) => Assert.Equal("1.10", SiteDocument.Parse(text, "site").Targets[0].Id);

    [Fact]
    public void TheUnitAppliesToEveryLengthButNoDefault()
    {
        var site = SiteDocument.Parse("""
            units: mm
            sensors: [{id: heat, range: 5300, cost: 40}]
            mounting: {step: 600}
            rooms: [{id: hall, box: [0, 0, 10100, 4000], z: [0, 2700]}]
            radio: {range: 15000, wall_loss: 3000, gateways: [[100, 200, 300]]}
            positions: [{id: a, at: [1100, 2200, 2700]}]
            """, "site.yaml");

        Assert.Equal(
            (5.3, 40, 0.6, 0.5), (site.Sensors[0].Range, site.Sensors[0].Cost, site.Mounting.Step, site.Mounting.Separation));
        Assert.Equal(new Point3(10.1, 4, 2.7), site.Rooms[0].Shape.Bounds.High);
        Assert.Equal((15, 3, new Point3(0.1, 0.2, 0.3)), (site.Radio!.Range, site.Radio.WallLoss, site.Radio.Gateways[0]));
        Assert.Equal(new Point3(1.1, 2.2, 2.7), site.Positions[0].At);
    }

    [Fact]
    public void AnchorsMergeKeysTabsAndDecimalCommasAreRead()
    {
        var site = SiteDocument.Parse(
            "sensors:\n- id: heat\n\trange:\u00A05,3\nrooms:\n- &a {id: a, box: [0, 0, 4, 4], z: &z [0, 3]}\n- {<<: *a, id: b, box: "
                + "[9, 4, 4, 0]}", "site.yaml");

        Assert.Equal(5.3, site.Sensors[0].Range);
        Assert.Equal(new Box(new(4, 0, 0), new(9, 4, 3)), site.Rooms[1].Shape.Bounds);
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    [InlineData("utf-32", "\n")]
    [InlineData("latin1", "\r\n")]
    public void AFileIsReadHoweverItWasSavedAndGivesTheSiteItsName(string encoding, string lineEnding)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("wing.yaml"), Hall.Replace("hall", "Büro").ReplaceLineEndings(lineEnding),
            Encoding.GetEncoding(encoding));

        var site = SiteDocument.Read(folder.PathOf("wing.yaml"));

        Assert.Equal(("wing", "Büro"), (site.Name, site.Rooms[0].Id));
    }

    [Theory]
    [InlineData("[1, 1, 3]", "low")]
    [InlineData("[1, 1, 3.002]", "low")]
    [InlineData("[1, 1, 3.01]", "high")]
    [InlineData("[-0.002, 1, 1]", "low")]
    [InlineData("[4, 1, 1], room: next", "next")]
    [InlineData("[50, 1, 1], room: null", null)]
    [InlineData("[20, 0, 2]", null)]
    public void APositionGetsItsRoomWhereThereIsNoDoubt(string place, string? room)
    {
        var site = SiteDocument.Parse($$"""
            {{Sensors}}
            rooms:
              - {id: high, box: [0, 0, 4, 4], z: [3, 6]}
              - {id: low, box: [0, 0, 4, 4], z: [0, 3]}
              - {id: next, box: [4, 0, 8, 4], z: [0, 3]}
            mounts: [{id: pole, at: [20, 0, 2]}]
            positions: [{id: p, at: {{place}}}]
            """, "site.yaml");

        Assert.Equal(room, site.Positions[0].Room);
        Assert.Equal(room, SiteDocument.Parse(SiteDocument.ToJson(site), "plan.json").Positions[0].Room);
    }

    [Fact]
    public void ANodeFittedElsewhereLeavesThePositionWithItsIdEmpty()
    {
        var site = SiteDocument.Parse(Hall + "positions: [{id: a, at: [1, 1, 3]}, {id: b, at: [2, 1, 3], node: a}]", "site.yaml");

        Assert.Equal([null, "a"], site.Positions.Select(position => position.Node));
    }

    private static void AssertHolds(Node given, Node written)
    {
        if (given.Kind is not (NodeKind.List or NodeKind.Map))
        {
            Assert.Equal(given.Text, written.Text);
        }

        Assert.Equal(given.Items.Length, written.Items.Length);
        Assert.All(given.Items, (item, i) => AssertHolds(item, written.Items[i]));
        Assert.All(given.Members, member => AssertHolds(
            member.Value, Assert.Single(written.Members, other => other.Key == member.Key).Value));
    }
}
