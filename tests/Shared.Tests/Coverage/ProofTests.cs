using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;
using static FieldKit.Testing.Sketch;

namespace FieldKit.Shared.Tests.Coverage;

public class ProofTests
{
    private static readonly Prism Ell = Outline(3, 0, 0, 10, 0, 10, 5, 5, 5, 5, 10, 0, 10);

    [Theory]
    [InlineData(13, 1)]
    [InlineData(12.999999, 0)]
    public void ACornerAtTheVeryLimitIsCoveredAndOneBeyondIsNot(double range, int depth) =>
        Assert.Equal(depth, DepthOf(SiteOf(range, Block(0, 0, 8, 6, 0, 12)), "a", Sensor(4, 3, 12)));

    [Theory]
    [InlineData(5, 1)]
    [InlineData(4.99999, 0)]
    public void FourRangesThatMeetInOnePointAreDecidedExactly(double range, int depth)
    {
        Position[] sensors = [Sensor(4, 3, 0), Sensor(12, 3, 0), Sensor(4, 9, 0), Sensor(12, 9, 0)];
        Assert.Equal(depth, DepthOf(SiteOf(range, Block(0.5, 0.5, 15, 11, 0, 0)), "a", sensors));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(2.999999, 0)]
    public void SoAreEightInSpace(double range, int depth)
    {
        var sensors = Enumerable.Range(0, 8).Select(i => Sensor(1 + i % 2 * 4, 1 + i / 2 % 2 * 4, 1 + i / 4 * 2));
        Assert.Equal(depth, DepthOf(SiteOf(range, Block(0, 0.1, 5.7, 5.9, 0.2, 3.7)), "a", [.. sensors]));
    }

    [Fact]
    public void ACylinderIgnoresHeight()
    {
        var site = SiteOf(5, Block(0, 0, 8, 6, 0, 20));
        Assert.Equal(0, DepthOf(site, "a", Sensor(4, 3, 20)));
        Assert.Equal(
            1,
            DepthOf(site with { Sensors = [site.Sensors[0] with { Shape = RangeShape.Cylinder }] }, "a", Sensor(4, 3, 20)));
    }

    [Theory]
    [InlineData(5, 5, 1)]
    [InlineData(5, 2, 1)]
    [InlineData(5.001, 2, 0)]
    public void ACornerCastsAShadow(double x, double y, int depth) =>
        Assert.Equal(depth, DepthOf(SiteOf(20, Ell), "a", Sensor(x, y, 3)));

    [Fact]
    public void ASensorOnASharedWallCoversOnlyItsOwnSide()
    {
        var site = SiteOf(20, Block(0, 0, 4, 4), Block(4, 0, 8, 4));
        Assert.Equal((1, 0), (DepthOf(site, "a", Sensor(4, 2, 2, "a")), DepthOf(site, "b", Sensor(4, 2, 2, "a"))));
        Assert.Equal(
            1,
            DepthOf(site with { Sensors = [site.Sensors[0] with { ThroughWalls = true }] }, "b", Sensor(4, 2, 2, "a")));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(2.9, 0)]
    public void SightPassesOnlyThroughAnOpening(double lintel, int depth)
    {
        var site = SiteOf(20, Block(0, 0, 4, 4), Block(4.2, 0, 8, 4)) with { Openings = [Block(3.9, 0, 4.3, 4, 0, lintel)] };
        Assert.Equal(depth, DepthOf(site, "b", Sensor(2, 2, 3)));
    }

    [Fact]
    public void ACeilingSensorDoesNotSeeTheRoomAbove()
    {
        var site = SiteOf(20, Block(0, 0, 4, 4), Block(0, 0, 4, 4, 3, 6));
        Assert.Equal((1, 0), (DepthOf(site, "a", Sensor(2, 2, 3)), DepthOf(site, "b", Sensor(2, 2, 3))));
    }

    [Fact]
    public void AColumnNeedsSensorsOnOppositeSidesAndNoneInside()
    {
        var site = SiteOf(20, Block(0, 0, 8, 8)) with { Obstacles = [Block(3, 3, 5, 5)] };
        Assert.Equal(0, DepthOf(site, "a", Sensor(1, 4, 3), Sensor(7, 4, 3), Sensor(4, 4, 3)));
        Assert.Equal(1, DepthOf(site, "a", Sensor(1, 1, 3), Sensor(7, 7, 3)));
    }

    [Fact]
    public void SightDoesNotSlipBetweenTwoObstaclesThatTouch()
    {
        var site = SiteOf(20) with
        {
            Obstacles = [Block(2, -1, 3, 0), Block(2, 0, 3, 1)],
            Targets = [new Target("safe", [new Point3(5, 0, 1)])],
        };
        Assert.Equal(0, DepthOf(site, "safe", Sensor(0, 0, 1)));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(10.01, 1)]
    public void ARidgeHidesTheSlopeBehindIt(double mast, int depth)
    {
        var ridge = new HeightGrid(3, 2, default, new Point2(10, 10), [0, 5, 0, 0, 5, 0]);
        var site = SiteOf(50) with { Terrain = new SiteTerrain(ridge) { LineOfSight = true } };
        Assert.Equal(depth, DepthOf(site, "terrain", Sensor(0, 5, mast)));
        Assert.Equal(1, DepthOf(site with { Terrain = new SiteTerrain(ridge) }, "terrain", Sensor(0, 5, mast)));
    }

    [Fact]
    public void SharesAreMeasuredAndNeverWholeOverAHole()
    {
        var scene = new Scene(SiteOf(4, Block(0, 0, 10, 10, 0, 0)));
        var disc = Proof.Survey(scene.Zones[0], [scene.Place(Sensor(5, 5, 0))], k: 2);
        Assert.Equal((0, 0.0), (disc.Depth, disc.Covered));
        Assert.Equal(Math.PI * 16 / 100, disc.Watched, 0.005);

        scene = new Scene(SiteOf(7.071, Block(0, 0, 10, 10, 0, 0)));
        Assert.Equal(Proof.NearlyAll, Proof.Survey(scene.Zones[0], [scene.Place(Sensor(5, 5, 0))], k: 1).Covered);
    }

    [Fact]
    public void ALineIsCutAtWallsAndItsWorstDepthIsFound()
    {
        var scene = new Scene(SiteOf(2.999, Block(0, 0, 12, 2, 0, 0), Block(13, 0, 15, 2, 0, 0)));
        var watchers = scene.PlaceWorking([Sensor(3, 1, 0), Sensor(9, 1, 0), Sensor(14, 1, 0)]);
        var stretches = Proof.Along(scene, watchers, new Point3(1, 1, 0), new Point3(14.5, 1, 0));
        Assert.Equal([("a", 0), (null, 0), ("b", 1)], stretches.Select(stretch => (stretch.Zone?.Id, stretch.Depth)));
        Assert.DoesNotContain(watchers, watcher => watcher.Covers(scene.Zones[0], stretches[0].Worst));
        Assert.Equal(1, Proof.Along(scene, watchers, new Point3(1, 1, 0), new Point3(5.9, 1, 0)).Single().Depth);
    }

    [Fact]
    public void PlayShortensTheRangeAndWidensShadows()
    {
        var scene = new Scene(SiteOf(20, Ell));
        var watcher = scene.Place(Sensor(4.9, 2, 3));
        Assert.True(Proof.Holds(scene.Zones[0], [watcher.WithPlay(0.09)], 1));
        Assert.False(Proof.Holds(scene.Zones[0], [watcher.WithPlay(0.11)], 1));
    }

    private static int DepthOf(Site site, string zone, params Position[] sensors)
    {
        var scene = new Scene(site);
        return Proof.Depth(scene.FindZone(zone)!, scene.PlaceWorking(sensors));
    }
}
