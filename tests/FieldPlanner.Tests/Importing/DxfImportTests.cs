using FieldKit.Planner.Importing;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Importing;

public class DxfImportTests
{
    private const string Square = "0 LWPOLYLINE 8 ROOMS 70 1 10 0 20 0 10 6 20 0 10 6 20 4 10 0 20 4 ";
    private const string Cell =
        "0 BLOCK 2 CELL 10 1 20 1 0 LWPOLYLINE 8 0 70 1 10 1 20 1 10 4 20 1 10 4 20 3 10 1 20 3 0 ENDBLK ";

    private static readonly string Office = File.ReadAllText(Checkout.PathOf("examples/office.dxf"));

    [Fact]
    public void ClosedPolylinesWithArcsAreNamedByTheTextInside()
    {
        var office = Imported.From(Office, "office.dxf", "rooms");

        Assert.Equal(9, office.Site.Rooms.Length);
        office.AssertBounds("server-room", 25.1, 0, 0, 30, 5.9, 3);

        // A rectangle of 7.8 by 5.9 m, and a bay 0.975 m deep whose circular segment has 5.133 m².
        Assert.Equal(7.8 * 5.9 + 5.133, office.Area("meeting-room"), 0.03);
        Assert.Equal(0.001, office.Site.Origin!.MetresPerDrawingUnit);
    }

    [Theory]
    [InlineData("WALLS")]
    [InlineData("WALLS,DOORS")]
    public void WallsWithDoorGapsGiveTheSameRoomsAsTheOutlines(string layers)
    {
        var (outlined, walled) = (Imported.From(Office, "office.dxf", "ROOMS"), Imported.From(Office, "office.dxf", layers));

        Assert.Equal(outlined.Ids.Order(), walled.Ids.Order());
        Assert.All(outlined.Ids, id => Assert.Equal(outlined.Area(id), walled.Area(id), 0.01));
        Assert.Contains("gaps closed as doors or windows (9)", walled.Notes);
    }

    [Fact]
    public void SingleLineWallsKeepTheirStubsAndSayWhatStayedOpen()
    {
        static string Wall(params double[] ends) => $"0 LINE 8 WALL 10 {ends[0]} 20 {ends[1]} 11 {ends[2]} 21 {ends[3]} ";
        var walls = Wall(0, 0, 7, 0) + Wall(11, 0, 12, 0) + Wall(12, 0, 12, 5) + Wall(12, 5, 0.01, 5) + Wall(0, 5, 0, 0)
            + Wall(6, 0, 6, 4.1) + Wall(3, 5, 3, 3) + Wall(6, 1, 6, 4.1);

        var plan = Imported.From(Dxf(walls + "0 TEXT 10 1 20 1 40 0.2 1 Hall 0 TEXT 10 8 20 2 40 0.2 1 Garage"), "a.dxf", "WALL");

        plan.AssertBounds("hall", 0, 0, 0, 6, 5, 3);
        Assert.Equal(new Box(new(2.975, 3, 0), new(3.025, 5, 3)), Assert.Single(plan.Site.Obstacles).Bounds);
        Assert.Contains("4 m at (9, 0)", plan.Notes);
        Assert.Contains("nothing will cover them (1): Garage", plan.Notes);
    }

    [Theory]
    [InlineData("10 10 20 5", 10, 5, 13, 7)]
    [InlineData("10 10 20 5 41 2 50 90", 8, 5, 10, 11)]
    [InlineData("10 10 20 5 41 -1", 7, 5, 10, 7)]
    [InlineData("10 10 20 5 230 -1", -13, 5, -10, 7)]
    public void InsertsArePlacedScaledTurnedAndMirrored(string placing, double x0, double y0, double x1, double y1) =>
        Imported.From(Dxf($"0 INSERT 8 ROOMS 2 CELL {placing}", Cell), "a.dxf").AssertBounds("rooms", x0, y0, 0, x1, y1, 3);

    [Theory]
    [InlineData(@"0 MTEXT 10 2 20 2 40 0.2 1 {\fArial|b1;B\U+00FCro}\PG.01\P24_m²", "g-01", "Büro")]
    [InlineData("0 TEXT 10 2 20 2.3 40 0.2 1 %%uMASTER 0 TEXT 10 2 20 2 40 0.2 1 BED 0 TEXT 8 TAGS 10 5 20 1 40 0.2 1 2668",
        "master-bed", "MASTER BED")]
    [InlineData("0 TEXT 67 1 10 2 20 2 40 0.2 1 Sheet", "rooms", null)]
    public void FormattingTagsAndPaperSpaceDoNotReachAName(string texts, string id, string? name) =>
        Assert.Equal(name, Imported.From(Dxf(Square + texts), "a.dxf").Room(id).Name);

    [Fact]
    public void ColumnsAndWallsInsideAnOutlinedRoomBecomeObstacles()
    {
        const string Column = "0 LWPOLYLINE 8 COLUMNS 70 1 10 2 20 2 10 2.4 20 2 10 2.4 20 2.4 10 2 20 2.4 ";
        const string Walls = "0 LINE 8 WALLS 10 5 20 0 11 5 21 4 0 LINE 8 WALLS 10 0 20 0 11 6 21 0 ";

        var site = Imported.From(Dxf(Square + Column + Walls), "a.dxf", "*").Site;

        Assert.Equal(24, Assert.Single(site.Rooms).Shape.Footprint.Area);
        Assert.Equal(
            [new Box(new(4.975, 0, 0), new(5.025, 4, 3)), new Box(new(2, 2, 0), new(2.4, 2.4, 3))],
            site.Obstacles.Select(obstacle => obstacle.Bounds));
    }

    [Fact]
    public void ARoomInsideAnotherIsCutOutAndACopyIsDropped()
    {
        var plan = Imported.From(Dxf(Square + Square + "0 CIRCLE 8 ROOMS 10 3 20 2 40 1"), "a.dxf");

        Assert.Equal(24 - Math.PI, plan.Area("rooms-1"), 0.01);
        Assert.Equal(Math.PI, plan.Area("rooms-2"), 0.01);
    }

    [Fact]
    public void ADrawingFarFromItsZeroIsMovedAndRemembersFromWhere()
    {
        var plan = Imported.From(Dxf("0 INSERT 8 ROOMS 2 CELL 10 500000 20 6000000", Cell), "a.dxf");

        plan.AssertBounds("rooms", 0, 0, 0, 3, 2, 3);
        Assert.Equal(new Point2(500_000, 6_000_000), plan.Site.Origin!.Drawing);
    }

    [Fact]
    public void AnAbsurdUnitIsDoubtedUntilTheUserSettlesIt()
    {
        var inches = Dxf("0 LWPOLYLINE 70 1 10 0 20 0 10 240 20 0 10 240 20 160 10 0 20 160", unit: 4);

        Assert.Contains("probably --units in", Imported.RefusalOf(inches, "a.dxf"));
        Imported.From(inches, new ImportRequest("a.dxf") { Unit = LengthUnit.Inch, Height = 2.4 })
            .AssertBounds("room", 0, 0, 0, 6.096, 4.064, 2.4);
    }

    [Fact]
    public void WithoutLayersTheyAreListedAndSomeSuggested()
    {
        var message = Imported.RefusalOf(Office, "office.dxf");

        Assert.Matches(@"12 +0 +0  FURNITURE", message);
        Assert.Contains("Try --layers \"ROOMS\"", message);
        Assert.Contains("did you mean 'ROOMS'", Imported.RefusalOf(Office, "office.dxf", "ROMS"));
    }

    [Fact]
    public void BrokenAndExplodingDrawingsAreRefused()
    {
        var doubling = string.Concat(
            Enumerable.Range(0, 30).Select(i => $"0 BLOCK 2 B{i} 0 INSERT 2 B{i + 1} 0 INSERT 2 B{i + 1} 0 ENDBLK "));

        Assert.Contains(
            "truncated", Imported.RefusalOf(Office[..Office.IndexOf("0\nTEXT", StringComparison.Ordinal)], "a.dxf", "ROOMS"));
        Assert.Contains("holds itself", Imported.RefusalOf(Dxf("0 INSERT 2 A", "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK "), "a.dxf"));
        Assert.Contains("more than the limit", Imported.RefusalOf(Dxf("0 INSERT 2 B0", doubling), "a.dxf"));
        Assert.Contains("line 24: 'six' is not a number", Imported.RefusalOf(Dxf("0 LINE 10 six"), "a.dxf"));
    }

    [Theory]
    [InlineData("ROOMS")]
    [InlineData("WALLS,DOORS")]
    public void EveryMutantOfTheExampleEndsInASiteOrAClearError(string layers) =>
        Imported.AssertSurvivesMutation(Office, "office.dxf", layers);

    [Fact]
    public void EveryMutantOfRarerEntitiesEndsInASiteOrAClearError() => Imported.AssertSurvivesMutation(
        Dxf(Square + @"0 MTEXT 10 2 20 2 1 {\fA;x}\PHall 0 ELLIPSE 8 ROOMS 10 20 20 0 11 3 21 0 40 0.5 "
            + "0 INSERT 8 ROOMS 2 CELL 10 9 20 9 70 2 44 5 210 0 230 1 "
            + "0 SPLINE 8 ROOMS 71 2 40 0 40 0 40 0 40 1 40 2 40 2 40 2 10 30 20 0 10 39 20 0 10 30 20 9 10 30 20 0", Cell),
        "a.dxf",
        "ROOMS");

    /// <summary>Codes and values are parted by spaces here; an underscore stands for a space in a value.</summary>
    private static string Dxf(string entities, string blocks = "", int unit = 6)
    {
        var pairs = $"0 SECTION 2 HEADER 9 $INSUNITS 70 {unit} 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC "
            + $"0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF";
        return string.Join("\r\n", pairs.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Replace('_', ' ');
    }
}
