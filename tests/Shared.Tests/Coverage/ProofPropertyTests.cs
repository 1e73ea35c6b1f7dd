using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Shared.Tests.Coverage;

public class ProofPropertyTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("FIELDKIT_PROOF_SEEDS"), out var seeds)
        ? seeds
        : 100;

    [Fact]
    public void RoomsAgreeWithBruteForce()
    {
        var tally = new Tally();
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            Compare(RandomSites.WithSensors(RandomSites.Building(random), random, random.Next(4, 22)), random, seed, tally);
        }

        tally.AssertTight();
    }

    [Fact]
    public void TargetsAgreeWithBruteForce()
    {
        var tally = new Tally();
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var site = RandomSites.WithSensors(RandomSites.Building(random), random, random.Next(4, 14));
            var corner = new Point3(random.Next(6, 12), random.Next(2, 4), 0);
            var rise = site.Rooms[0].Shape.Height * random.NextDouble() / 2;
            site = site with
            {
                Rooms = [.. site.Rooms.Select(room => room with { K = 0 })],
                Targets = [new Target("slope", [corner, corner + new Point3(2, 0.3, 0), corner + new Point3(1, 2, rise)])],
            };
            Compare(site, random, seed, tally);
        }

        tally.AssertTight();
    }

    [Fact]
    public void TerrainAgreesWithBruteForce()
    {
        var tally = new Tally();
        for (var seed = 0; seed < Seeds / 12; seed++)
        {
            var random = new Random(seed);
            var terrain = new SiteTerrain(RandomSites.Hills(random, relief: 4))
            {
                LineOfSight = seed % 4 > 0,
                Height = seed % 3 * 2,
            };
            var site = Sketch.SiteOf(30) with { Terrain = terrain };
            var ground = new Scene(site).Zones[0];
            var masts = Enumerable
                .Range(0, 40)
                .Select(i => new Position($"p{i}", ground.RandomPoint(random) + new Point3(0, 0, terrain.Height)));
            Compare(site with { Positions = [.. masts] }, random, seed, tally);
        }

        tally.AssertTight();
    }

    private static void Compare(Site site, Random random, int seed, Tally tally)
    {
        var scene = new Scene(site);
        var seeing = scene.WatchersByZone(scene.PlaceWorking(site.Positions));
        foreach (var zone in scene.Zones.Where(zone => zone.K > 0))
        {
            var watchers = seeing[zone.Index];
            var depth = Proof.Depth(zone, watchers);
            var next = Proof.Holes(zone, watchers, depth + 1);
            Assert.NotEmpty(next);

            // The weakest points lie in and around the holes of the next depth.
            var nearHoles = next.Take(40)
                .Select(hole => hole.At.Toward(hole.Around.Centre, random.NextDouble() / 50))
                .Where(zone.Contains);
            var points = Enumerable.Range(0, 120).Select(_ => zone.RandomPoint(random)).ToList();
            foreach (var point in zone.Room is null
                    ? points
                    : points.Concat(nearHoles.Where(point => zone.Room.Shape.Footprint.Contains(point.XY, -1e-5))))
            {
                Assert.True(
                    BruteForce.Depth(site, zone.Room, point) >= depth,
                    $"seed {seed}: {zone.Id} is not {depth} deep at {point}");
            }

            foreach (var point in points)
            {
                var (truth, claimed) = (
                    BruteForce.Depth(site, zone.Room, point),
                    watchers.Count(watcher => watcher.Covers(zone, point)));
                Assert.True(claimed <= truth, $"seed {seed}: {claimed} claimed for {truth} in {zone.Id} at {point}");
                tally.Points++;
                tally.PointsUnderrated += claimed < truth ? 1 : 0;
            }

            tally.Zones++;
            tally.ZonesCovered += depth > 0 ? 1 : 0;
            tally.ZonesUnderrated += next.Any(hole => BruteForce.Depth(site, zone.Room, hole.At) <= depth) ? 0 : 1;
        }
    }

    /// <summary>A proof that called everything a hole would be safe too; these counts show that it does not.</summary>
    private sealed class Tally
    {
        public int Points { get; set; }

        public int PointsUnderrated { get; set; }

        public int Zones { get; set; }

        public int ZonesCovered { get; set; }

        public int ZonesUnderrated { get; set; }

        public void AssertTight()
        {
            var counts =
                $"{PointsUnderrated} of {Points} points and {ZonesUnderrated} of {Zones} zones underrated, {ZonesCovered} covered";
            Assert.True(ZonesCovered > Zones / 4 && PointsUnderrated < Points / 8 && ZonesUnderrated <= Zones / 8, counts);
        }
    }
}
