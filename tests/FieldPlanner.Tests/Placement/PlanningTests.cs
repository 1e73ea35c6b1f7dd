using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Placement;
using FieldKit.Planner.Placement.Grid;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Placement;

public class PlanningTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RandomBuildingsAreCoveredWithinTheRules(int seed)
    {
        var random = new Random(seed);
        var rules = new Mounting
        {
            Surfaces = (Surfaces)random.Next(1, 5),
            Step = random.Next(3) == 0 ? 0.25 : null,
            MinHeight = 2,
            Clearance = random.Next(2) * 0.3,
            Separation = random.Next(1, 3) * 0.5,
        };
        var site = RandomSites.Building(random) with
        {
            K = random.Next(1, 3),
            Mounting = rules,
            KeepOut = [Sketch.Block(4, -1, 6, 2, 0, 4)],
        };
        var (plan, result) = Planned.Of(site, effort: 0.02);

        Assert.True(result.Proven || result.Holes.Exists(hole => hole.Reason is not null), $"{result.Holes.FirstOrDefault()}");
        Assert.InRange(result.LowerBound, 0, result.Cost);
        Assert.All(plan.Positions, position => AssertAllowed(plan, position));
        foreach (var zone in new Scene(plan).Zones.Where(zone => !result.Holes.Exists(hole => hole.Zone == zone.Id)))
        {
            Assert.All(Enumerable.Range(0, 150).Select(_ => zone.RandomPoint(random)), point =>
                Assert.True(BruteForce.Depth(plan, zone.Room, point) >= site.K));
        }
    }

    [Theory]
    [InlineData(3, 50.389)]
    [InlineData(5, 32.616)]
    [InlineData(7, 27.429)]
    public void ASquareTakesTheBestKnownNumberOfCircles(int circles, double radius) =>
        Assert.Equal(
            circles,
            Planned.Of(Sketch.SiteOf(1.01 * radius, Sketch.Block(0, 0, 100, 100, 0, 0)), effort: 0.5).Result.Cost);

    [Fact]
    public void ALatticeIsLaidAlongATurnedHall()
    {
        var (along, across) = (new Point2(0.8, 0.6) * 60, new Point2(-0.6, 0.8) * 40);
        var hall = new Prism(new Footprint([default, along, along + across, across]), 0, 3);
        Assert.InRange(
            Planned.Of(Sketch.SiteOf(5.3, hall), effort: 0.05).Result is { Proven: true } result ? result.Cost : 0,
            43,
            56);
    }

    [Fact]
    public void ARoomOnACoarseLatticeGetsAMirroredPattern()
    {
        var lattice = new Mounting { Surfaces = Surfaces.Anywhere, Step = 0.5 };
        var part = Parts.Of(
            PlacementTask.Of(
                Sketch.SiteOf(1, Sketch.Block(0, 0, 4, 3, 0, 2)) with { Mounting = lattice },
                1,
                SearchLimit.FixedWork))[0];
        var first = new GridSearch(part, 1).Start([], SearchLimit.FixedWork);
        var mirrored = new MirroredSearch(part, 1).Improve(first, RowWeighting.WorkPerSecond / 20, SearchLimit.FixedWork)!;

        Assert.True(mirrored.Count < first.Count && part.IsCoveredBy(mirrored));
        var places = mirrored.Select(device => device.Place.At).ToHashSet();
        Assert.All(places, at => Assert.Contains(at with { X = 4 - at.X }, places));
    }

    [Fact]
    public void EqualRoomsGetEqualPlansThatAreProvenOptimal()
    {
        var rooms = Enumerable.Range(0, 6).Select(i => Sketch.Block(7.5 * i, 0, 7.5 * (i + 1), 8, 2.8, 5.6));
        var (plan, result) = Planned.Of(Sketch.SiteOf(5.3, [.. rooms]) with { K = 2 });
        Assert.Equal((24, true), (result.Cost, result.Optimal));
        Assert.Equal(
            4,
            plan.Positions.Select(position => (Math.Round(position.At.X % 7.5, 6), position.At.Y)).Distinct().Count());
    }

    [Fact]
    public void TheCheaperMixOfTypesIsChosen()
    {
        var (plan, result) = Planned.Of(
            """
            sensors: [{id: short, range: 3, cost: 10, shape: cylinder}, {id: long, range: 8, cost: 25, shape: cylinder}]
            rooms: [{id: closet, box: [0, 0, 3, 3], z: [0, 3]}, {id: hall, box: [3, 0, 13, 10], z: [0, 3]}]
            """);
        Assert.Equal(
            [("closet-01", "short"), ("hall-01", "long")],
            plan.Positions.Select(position => (position.Id, position.Sensor)));
        Assert.Equal((35, 35), (result.Cost, result.LowerBound));
    }

    [Fact]
    public void SensorsThatCostNothingAreStillKeptFew()
    {
        var (_, result) = Planned.Of(
            """
            sensors: [{id: stock, range: 5, cost: 0}]
            rooms: [{id: hall, box: [0, 0, 20, 12], z: [0, 3]}]
            """);
        Assert.Equal((0, true), (result.Cost, result.Optimal));
        Assert.InRange(result.Added.Count(), 5, 9);
    }

    [Fact]
    public void ARoomThatObstaclesFillNeedsNoSensorAndIsNotWatched()
    {
        var (plan, result) = Planned.Of(
            """
            sensors: [{id: heat, range: 6}]
            rooms: [{id: shaft, box: [0, 0, 6, 4], z: [0, 3]}, {id: lab, box: [10, 0, 16, 4], z: [0, 3]}]
            obstacles: [{box: [-1, -1, 7, 5], z: [0, 3]}]
            """);
        Assert.Equal((1, true), (result.Cost, result.Proven));
        var shaft = new Scene(plan).Zones[0];
        Assert.Equal((0, new ZoneCoverage(0, 1, 0)), (shaft.K, Proof.Survey(shaft, [], shaft.K)));
    }

    [Fact]
    public void ALoneSensorGoesWhereItHasMostToSpare()
    {
        var (plan, result) = Planned.Of(Sketch.SiteOf(9, Sketch.Block(0, 0, 6, 4)));
        Assert.InRange(plan.Positions.Single().At.DistanceTo(new Point3(3, 2, 3)), 0, 0.1);
        Assert.Equal(2, result.Zones.Single().Tolerance);
    }

    [Fact]
    public void InstalledSensorsCountAndFailedOnesAreMadeUpFor()
    {
        var (plan, result) = Planned.Of(
            """
            coverage: {k: 1, spare: 1}
            sensors: [{id: heat, range: 6}]
            rooms: [{id: lab, box: [0, 0, 6, 4], z: [0, 3]}]
            positions: [{id: lab-01, at: [2, 2, 3]}, {id: lab-02, at: [3, 2, 3], failed: true}]
            """);
        Assert.Equal(["lab-03"], result.Added);
        Assert.True(result.Optimal);
        Assert.InRange(plan.Positions[2].At.DistanceTo(plan.Positions[1].At), 0.1, 3);
    }

    [Fact]
    public void ARoomThatCannotBeCoveredIsExplainedAndTheRestIsCovered()
    {
        var (_, result) = Planned.Of(
            """
            sensors: [{id: heat, range: 5.3}]
            rooms: [{id: atrium, box: [0, 0, 10, 10], z: [0, 7]}, {id: office, box: [10, 0, 16, 5], z: [0, 3]}]
            """);
        var hole = Assert.Single(result.Holes);
        Assert.Equal("the floor of atrium is 7 m below its ceiling and the longest range is 5.3 m", hole.Reason);
        Assert.Equal((false, false, 1), (result.Proven, result.Optimal, result.Zones[1].Depth));
        Assert.InRange(result.Zones[0].Covered, 0.55, 5.3 / 7);
        Assert.InRange(result.Cost, 4, 16);
    }

    [Fact]
    public void ALensOfAFewMillimetresIsFound()
    {
        var (_, result) = Planned.Of(
            """
            sensors: [{id: eye, range: 5}]
            mounts: [{id: roof, polygon: [[-20, -20, 3], [23, -20, 3], [23, 21, 3], [-20, 21, 3]]}]
            targets: [{id: a, at: [0.123, 0.377, 0]}, {id: b, at: [8.119, 0.377, 0]}]
            """);
        Assert.Equal((1, true), (result.Cost, result.Optimal));
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(4.9999, false)]
    public void ATargetAtTheLimitOfRangeEndsInAnAnswer(double range, bool proven)
    {
        var (_, result) = Planned.Of(
            $$"""
            sensors: [{id: eye, range: {{range}}}]
            mounts: [{id: roof, polygon: [[0, 0, 5], [9, 0, 5], [9, 9, 5], [0, 9, 5]]}]
            targets: [{id: coin, at: [1.234, 5.678, 0]}]
            """);
        Assert.Equal(proven, result.Proven);
        Assert.All(result.Holes, hole => Assert.Contains("is 5 m away", hole.Reason));
    }

    [Fact]
    public void APolygonAtTheLimitOfRangeEndsInAnAnswer()
    {
        var (_, result) = Planned.Of(
            """
            sensors: [{id: eye, range: 5}]
            mounts: [{id: roof, polygon: [[0, 0, 5], [9, 0, 5], [9, 9, 5], [0, 9, 5]]}]
            targets: [{id: rug, polygon: [[1, 1, 0], [4, 1, 0], [4, 4, 0], [1, 4, 0]]}]
            """);
        Assert.False(result.Proven);
        Assert.InRange(result.Cost, 0, 100);
    }

    [Fact]
    public void APointMountHoldsOneDevice()
    {
        var (_, result) = Planned.Of(
            """
            coverage: {k: 2}
            sensors: [{id: near, range: 3}, {id: far, range: 5, cost: 2}]
            mounts: [{id: bracket, at: [0, 0, 2]}]
            targets: [{id: safe, at: [1, 0, 1]}]
            """);
        Assert.Equal(["bracket-01"], result.Added);
        Assert.Equal("the places that reach it hold 1 more sensor, and it needs 2 more", Assert.Single(result.Holes).Reason);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TerrainIsCovered(bool lineOfSight)
    {
        var random = new Random(4);
        var site = Sketch.SiteOf(20) with
        {
            Terrain = new SiteTerrain(RandomSites.Hills(random, relief: 5)) { Height = 1.5, LineOfSight = lineOfSight },
        };
        var (plan, result) = Planned.Of(site, effort: 0.05);
        var ground = new Scene(plan).Zones[0];
        Assert.True(result.Proven);
        Assert.All(plan.Positions, position =>
            Assert.Equal(site.Terrain.Surface.HeightAt(position.At.XY)!.Value + 1.5, position.At.Z, 0.002));
        Assert.All(Enumerable.Range(0, 300).Select(_ => ground.RandomPoint(random)), point =>
            Assert.NotEqual(0, BruteForce.Depth(plan, null, point)));
    }

    private static void AssertAllowed(Site plan, Position position)
    {
        var (at, rules, shape) = (position.At, plan.Mounting, plan.Rooms.Single(room => room.Id == position.Room).Shape);
        var toWall = shape.Footprint.DistanceToEdge(at.XY);
        var onCeiling =
            rules.Surfaces.HasFlag(Surfaces.Ceiling) && shape.Ceiling - at.Z <= 0.001 && toWall >= rules.Clearance - 1e-9;
        var onWall =
            rules.Surfaces.HasFlag(Surfaces.Walls) && toWall <= 0.002 && (shape.IsFlat || at.Z >= shape.Floor + rules.MinHeight);
        Assert.True(
            shape.Contains(at, 1e-9) && (onCeiling || onWall || rules.Surfaces.HasFlag(Surfaces.Anywhere)),
            $"{position.Id} at {at}");
        Assert.Equal(at.RoundedToMillimetres(), at);
        Assert.DoesNotContain(plan.KeepOut.Concat(plan.Obstacles), barred => barred.Contains(at));
        Assert.DoesNotContain(plan.Positions, other =>
            other != position && other.Room == position.Room && other.At.DistanceTo(at) < rules.Separation - 1e-9);
        if (rules.Step is { } step && toWall > 0.002)
        {
            Assert.Equal(
                0,
                Math.Abs(Math.IEEERemainder(at.X - shape.Footprint.Low.X, step))
                    + Math.Abs(Math.IEEERemainder(at.Y - shape.Footprint.Low.Y, step)),
                0.001);
        }
    }
}
