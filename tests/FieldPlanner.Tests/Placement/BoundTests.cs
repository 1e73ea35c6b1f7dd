using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Placement;
using FieldKit.Planner.Placement.Bounds;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Placement;

public class BoundTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 10)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void OnListedPointsPlanAndBoundMeetExhaustiveSearch(int seed)
    {
        var random = new Random(seed);
        var points = Enumerable
            .Range(0, 9)
            .Select(i => new Point3(1 + i % 3 * 3 + random.Next(-9, 10) / 10.0, 1 + i / 3 * 2 + random.Next(-9, 10) / 10.0, 3));
        var site = Sketch.SiteOf(6, Sketch.Block(0, 0, 8, 6)) with
        {
            K = 1 + seed % 2,
            Sensors = [new SensorType("short", 5) { Cost = 2 }, new SensorType("long", 7) { Cost = 3 }],
            Mounting = new Mounting { Surfaces = Surfaces.None },
            Mounts = [.. points.Select((point, i) => new Mount($"m{i}", [point]))],
        };
        var result = Planned.Of(site, effort: 1).Result;
        var cheapest = Cheapest(new Scene(site), [], 0, result.Cost + 0.5);
        Assert.Equal((cheapest, cheapest, true), (result.Cost, result.LowerBound, result.Proven));
    }

    /// <summary>The plans of a finer search are real ones, so a bound above any of them is wrong.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void OnContinuousMountsNoProvenPlanCostsLess(int seed)
    {
        var random = new Random(100 + seed);
        var site = RandomSites.Building(random) with
        {
            K = 1 + seed % 2,
            Mounting = new Mounting { Surfaces = (Surfaces)(1 + seed % 4), Separation = 0 },
        };
        var result = Planned.Of(site, effort: 0.05).Result;
        var bound = Parts
            .Of(PlacementTask.Of(site, 1, SearchLimit.FixedWork))
            .Sum(part => new PriceBound(part, part.Zones, 60_000_000).Find(60_000_000, _ => false, SearchLimit.FixedWork));
        Assert.InRange(bound, 1, result.Proven ? result.Cost : double.PositiveInfinity);
    }

    /// <summary>Coverings are known at these radii.</summary>
    [Theory]
    [InlineData(2, 55.902)]
    [InlineData(4, 35.356)]
    [InlineData(6, 29.873)]
    [InlineData(9, 23.068)]
    public void TheBoundAdmitsTheBestKnownCoveringsOfASquare(int circles, double radius)
    {
        var part = Parts
            .Of(PlacementTask.Of(Sketch.SiteOf(radius, Sketch.Block(0, 0, 100, 100, 0, 0)), 1, SearchLimit.FixedWork))
            .Single();
        Assert.InRange(
            new PriceBound(part, part.Zones, 100_000_000).Find(100_000_000, _ => false, SearchLimit.FixedWork),
            0.75 * circles,
            circles);
        Assert.Equal(10_000 / (Math.PI * radius * radius), AreaBound.Of(part, part.Zones), 1e-6);
    }

    /// <summary>Tries every type, or none, at every mount from <paramref name="next"/> on.</summary>
    private static double Cheapest(Scene scene, List<Watcher> chosen, int next, double below)
    {
        var (site, cost) = (scene.Site, chosen.Sum(watcher => watcher.Type.Cost));
        if (cost >= below || next == site.Mounts.Length)
        {
            return cost < below && Proof.Holds(scene.Zones[0], chosen, site.K) ? cost : below;
        }

        below = Cheapest(scene, chosen, next + 1, below);
        return site.Sensors.Aggregate(below, (least, type) =>
            Cheapest(scene, [.. chosen, scene.Place(site.Mounts[next].Corners[0], type, null)], next + 1, least));
    }
}
