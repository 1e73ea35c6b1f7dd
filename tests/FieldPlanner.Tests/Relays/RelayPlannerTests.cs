using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Placement;
using FieldKit.Planner.Relays;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Relays;

public class RelayPlannerTests
{
    private const string Corridor = """
        sensors: [{id: heat, range: 4}]
        rooms: [{id: corridor, box: [0, 0, 100, 2], z: [0, 3], k: 0}]
        targets: [{id: safe, at: [98, 1, 2]}]

        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoRangeIsLostToALattice(bool mst)
    {
        var plan = Connect(Corridor + "radio: {range: 14.01, gateways: [[0, 1, 3]]}", mst, new Point3(98, 1, 3));

        Assert.Equal((6, 0), (plan.Relays.Count, plan.Faults.Count));
    }

    [Fact]
    public void ACoverGivesWayToAnEqualOneThatNeedsFewerRelays()
    {
        const string Site = Corridor + "radio: {range: 16.2, gateways: [[0, 1, 3]]}";
        var (tree, exchanged) =
            (Connect(Site, mst: true, new Point3(100, 1, 3)), Connect(Site, mst: false, new Point3(100, 1, 3)));

        Assert.Equal((6, 5), (tree.Relays.Count, exchanged.Relays.Count));
        Assert.InRange(Assert.Single(exchanged.Sensors).Place.At.DistanceTo(new Point3(98, 1, 2)), 0, 4);
    }

    [Fact]
    public void ARailAtTheVeryEdgeOfRangeIsReached()
    {
        var plan = Connect(
            """
            sensors: [{id: heat, range: 2}]
            targets: [{id: safe, at: [10.2, 30, 3]}]
            mounts:
              - {id: near, polygon: [[0, 0, 3], [0.1, 0, 3], [0.1, 7.77, 3], [0, 7.77, 3]]}
              - {id: far, polygon: [[10.09, 0, 3], [10.2, 0, 3], [10.2, 31, 3], [10.09, 31, 3]]}
            radio: {range: 10, gateways: [[-5, 0, 3]]}
            """,
            mst: true,
            new Point3(10.2, 30, 3));

        Assert.Empty(plan.Faults);
    }

    [Fact]
    public void AGatewayThatNoMountCanReachIsNamed()
    {
        var plan = Connect(Corridor + "radio: {range: 15, gateways: [[-20, 1, 3]]}", mst: false, new Point3(98, 1, 3));

        Assert.Equal(
            "no mount can reach the gateway at (-20, 1, 3): the nearest is 20.0 m away and the radio range is 15 m",
            plan.Faults[0]);
        Assert.Equal((1, 0), (plan.Sensors.Count, plan.Relays.Count));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RoomsStayProvenAndWallsAreHonoured(bool mesh)
    {
        var rooms = Enumerable.Range(0, 8)
            .Select(i => new Room($"r{i}", new Prism(Footprint.OfBox(5 * i, 0, 5 * i + 5, 4), 0, 3)) { K = i % 3 == 1 ? 1 : 0 });
        var site = new Site
        {
            Sensors = [new SensorType("heat", 5) { Cost = 2 }],
            Rooms = [.. rooms],
            Radio = new RadioRules(14) { WallLoss = 4, Mesh = mesh, Gateways = [new(1, 1, 2)] },
        };
        Point3[] sensors = [new(7.5, 2, 3), new(22.5, 2, 3), new(37.5, 2, 3)];
        var plan = Connect(site, mst: false, sensors);
        var built = site with { Positions = [.. PositionsOf(plan)] };
        var scene = new Scene(built);

        Assert.True(RadioReport.Of(built).Connected);
        Assert.All(
            scene.Zones.Where(zone => zone.K > 0), zone =>
                Assert.True(Proof.Holds(zone, scene.PlaceWorking(built.Positions), 1)));
        Assert.InRange(plan.Relays.Count, 1, Connect(site, mst: true, sensors).Relays.Count);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void SmallSitesGetTheCheapestConnectedPlan(bool mesh, bool gateway)
    {
        var (random, connected) = (new Random(4), 0);
        for (var trial = 0; trial < 20; trial++)
        {
            Point3[] mounts = [.. Enumerable.Range(0, 9)
                .Select(_ => new Point3(random.Next(2400) / 100.0, random.Next(1400) / 100.0, 0))];
            var site = new Site
            {
                Sensors = [new SensorType("heat", 5)],
                Mounts = [.. mounts.Select((at, i) => new Mount($"m{i}", [at]))],
                Targets = [.. mounts.Take(3).Select((at, i) => new Target($"t{i}", [at + new Point3(1, 1, 1)]))],
                Radio = new RadioRules(8) { Mesh = mesh, RelayCost = 0.5, Gateways = gateway ? [new(12, 7, 0)] : [] },
            };
            var plan = Connect(site, mst: false, mounts[..3]);
            if (Cheapest(site) is { } least && plan.Relays.Count + plan.Faults.Count > 0)
            {
                Assert.True(IsGood(site, PositionsOf(plan)), $"trial {trial}");
                Assert.Equal((trial, least), (trial, PositionsOf(plan).Sum(site.CostOf)));
                connected++;
            }
        }

        Assert.True(connected >= 3);
    }

    /// <summary>Tries nothing, a relay and a sensor on every mount.</summary>
    private static double? Cheapest(Site site) => site.Mounts
        .Aggregate(
            (IEnumerable<List<Position>>)[[]],
            (plans, mount) => plans.SelectMany(plan => new List<Position>[]
            {
                plan, [.. plan, new(mount.Id, mount.Corners[0])],
                [
                    .. plan, new(mount.Id, mount.Corners[0]) { Role = Role.Relay },
                ],
            }).Where(plan => plan.Count(device => device.Role == Role.Sensor) <= 3))
        .Where(plan => IsGood(site, plan))
        .Min(plan => (double?)plan.Sum(site.CostOf));

    private static bool IsGood(Site site, List<Position> devices) =>
        site.Targets.All(
            target => devices.Exists(device => device.Role == Role.Sensor && device.At.DistanceTo(target.Corners[0]) <= 5))
        && devices.DistinctBy(device => device.At).Count() == devices.Count
        && RadioWalk.IsConnected(site.Radio!, devices);

    private static List<Position> PositionsOf(RelayPlan plan) =>
    [
        .. plan.Sensors.Select((sensor, i) => new Position($"s{i}", sensor.Place.At) { Room = sensor.Place.Room?.Id }),
        .. plan.Relays.Select((place, i) => new Position($"r{i}", place.At) { Room = place.Room?.Id, Role = Role.Relay }),
    ];

    private static RelayPlan Connect(string site, bool mst, params Point3[] sensors) =>
        Connect(SiteDocument.Parse(site, "site.yaml"), mst, sensors);

    private static RelayPlan Connect(Site site, bool mst, params Point3[] sensors)
    {
        var task = PlacementTask.Of(site, 1, SearchLimit.FixedWork);
        var devices = sensors.Select(at => new Device(task.Mounts.Nearest(at)!.Value, site.Sensors[0]));
        return RelayPlanner.Connect(task, [.. devices], mst ? RelayMethod.Mst : RelayMethod.Exchange);
    }
}
