using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Papers;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Tests.Papers;

public sealed class PaperMethodsTests
{
    private const string Wing = """
        coverage: {k: 2}
        sensors: [{id: short, range: 4.5, cost: 3}, {id: long, range: 5, cost: 4}]
        mounting: {step: 2}
        rooms:
          - {id: corridor, box: [0, 0, 22, 2], z: [0, 2]}
          - {id: lab, outline: [[0, 2], [6, 2], [6, 8], [4, 8], [4, 4], [0, 4]], z: [0, 2], k: 1}
        """;

    private const string Square = "sensors: [{id: s, range: 2}]\nrooms: [{id: yard, box: [0, 0, 8, 8], z: [0, 0]}]\n";

    public static TheoryData<string> Names => [.. PaperMethods.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void WithAShrunkRangeEveryMethodIsProvenAndKeepsSensorsApart(string name)
    {
        var task = TaskOf(Wing);
        var placement = PaperMethods.Place(name, task, new PaperSettings { Shrink = true, Grid = 1 });
        Assert.True(IsProven(task, placement));
        Assert.Empty(task.Mounts.Clashes([.. placement.Devices.Select(device => device.Place)]));
        Assert.InRange(placement.Figures.LpBound, 1, Device.CostOf(placement.Devices));
        Assert.Equal((1, 0), (placement.Figures.MonteCarlo.Share, placement.LowerBound));
    }

    [Fact]
    public void ACoarseGridLeavesHolesThatTheEstimateMeasures()
    {
        var task = TaskOf(Square);
        var placement = PaperMethods.Place("greedy", task, new PaperSettings { Grid = 2 });
        var share = Proof.Share(task.Scene.Zones[0], placement.Devices.Select(device => device.In(task.Scene)), 1);
        Assert.False(IsProven(task, placement));
        Assert.Equal(25, placement.Figures.Points);
        Assert.Equal(share, placement.Figures.MonteCarlo.Share, 0.015);
    }

    [Fact]
    public void InstalledSensorsCount()
    {
        var task = TaskOf(Square.Replace("range: 2", "range: 6") + "positions: [{id: old, at: [4, 4, 0]}]");
        Assert.All(PaperMethods.Names, name =>
            Assert.Empty(PaperMethods.Place(name, task, new PaperSettings { Grid = 0.2 }).Devices));
    }

    [Theory]
    [InlineData("hexagons", null, 3)]
    [InlineData("strips", 3, 4.0 / 3)]
    [InlineData("shifting", 2, 2.25)]
    public void ASchemeKeepsItsRatio(string name, int? shifts, double ratio)
    {
        var task = TaskOf("""
            sensors: [{id: s, range: 1.5}]
            mounting: {step: 1}
            rooms: [{id: yard, box: [0, 0, 12, 5], z: [0, 0]}]
            """);
        var exact = PaperMethods.Place("exact", task, new PaperSettings { Grid = 1 });
        var scheme = PaperMethods.Place(name, task, new PaperSettings { Grid = 1, Shifts = shifts });
        Assert.Equal(exact.Devices.Count, exact.LowerBound);
        Assert.True(scheme.Figures.Tiles > 1 && scheme.Figures.Tiles == scheme.Figures.OptimalTiles);
        Assert.InRange(scheme.Devices.Count, exact.Devices.Count, ratio * exact.Devices.Count);
    }

    [Fact]
    public void ASensorReachesAtMostThreeHexagons()
    {
        var random = new Random(1);
        static int HexagonsAround(Point2 centre) => Enumerable.Range(0, 60)
            .Select(step => Tiling.HexagonOf(centre + new Point2(Math.Cos(step), Math.Sin(step)), 2.001))
            .Distinct()
            .Count();
        var counts = Enumerable.Range(0, 300).Select(_ => HexagonsAround(new Point2(random.NextDouble(), random.NextDouble()) * 20));
        Assert.Equal(3, counts.Max());
    }

    [Theory]
    [InlineData("[{id: a, at: [0, 0, 0]}, {id: b, at: [7.99, 0, 0]}]",
        "[{id: roof, polygon: [[-9, -9, 3], [20, -9, 3], [20, 9, 3], [-9, 9, 3]]}]", 1)]
    [InlineData("[{id: art, polygon: [[0, 0, 0], [9, 0, 0], [9, 0, 2], [0, 0, 2]]}]",
        "[{id: a, at: [2, 3, 1]}, {id: b, at: [7, 3, 1]}, {id: c, at: [0, 4, 1]}]", 2)]
    [InlineData("[{id: art, polygon: [[0, 0, 0], [3, 0, 0], [3, 0, 2], [0, 0, 2]]}]",
        "[{id: wall, polygon: [[-3, 3, 0], [9, 3, 0], [9, 3, 3], [-3, 3, 3]]}]", 1)]
    public void DivisionsCoverEachMixOfPointsAndPolygons(string targets, string mounts, int sensors)
    {
        var task = TaskOf($"sensors: [{{id: s, range: 5}}]\ntargets: {targets}\nmounts: {mounts}");
        var placement = PaperMethods.Place("divisions", task, new PaperSettings());
        Assert.True(IsProven(task, placement));
        Assert.Equal(sensors, placement.Devices.Count);
    }

    [Fact]
    public void DivisionsGiveWayWhereTheBestPlaceBlocksTheSecond()
    {
        // The target reaches 0.8 m of the rail: a sensor in the middle leaves no place 0.5 m away.
        var task = TaskOf("""
            coverage: {k: 2}
            sensors: [{id: s, range: 5}]
            targets: [{id: a, at: [0, 0, 0]}, {id: b, at: [5.15, 0, 4.984]}, {id: c, at: [-4.85, 0, 4.984]}]
            mounts: [{id: rail, polygon: [[-9, -0.05, 4.984], [9, -0.05, 4.984], [9, 0.05, 4.984], [-9, 0.05, 4.984]]}]
            """);
        var placement = PaperMethods.Place("divisions", task, new PaperSettings());
        Assert.True(IsProven(task, placement));
        Assert.Empty(task.Mounts.Clashes([.. placement.Devices.Select(device => device.Place)]));
    }

    [Fact]
    public void AGridTooFineIsRefusedAtOnce()
    {
        var refusal = Assert.Throws<InputException>(() =>
            PaperMethods.Place("greedy", TaskOf(Wing), new PaperSettings { Grid = 0.001 }));
        Assert.Contains("too fine", refusal.Message);
    }

    [Fact]
    public void TheIntervalIsWilsons()
    {
        var estimate = MonteCarloShare.Of(hits: 90, draws: 100);
        Assert.Equal(0.8256, estimate.Low, 4);
        Assert.Equal(0.9448, estimate.High, 4);
    }

    private static PlacementTask TaskOf(string site) =>
        PlacementTask.Of(SiteDocument.Parse(site, "site.yaml"), 1, SearchLimit.FixedWork);

    private static bool IsProven(PlacementTask task, PaperPlacement placement) =>
        task.Scene.Zones.All(zone =>
            Proof.Holds(zone, placement.Devices.Select(device => device.In(task.Scene)), task.Needs(zone)));
}
