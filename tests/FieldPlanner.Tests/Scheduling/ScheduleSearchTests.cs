using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Scheduling;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Tests.Scheduling;

public class ScheduleSearchTests
{
    [Fact]
    public void BothMethodsAgreeWithExhaustiveSearch()
    {
        var found = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var field = new TinyField(seed);
            var (scene, duty) = (new Scene(field.Site), field.Site.Duty);
            var search = new ScheduleSolver(new DutyProblem(scene), 1, SearchLimit.FixedWork).Solve(duty);
            var exact = new ScheduleSolver(new DutyProblem(scene), 1, SearchLimit.FixedWork).Solve(duty, exact: true);
            var expected = field.Allows(duty.Slots ?? 1) ? ScheduleStatus.Found : ScheduleStatus.Impossible;

            Assert.Equal((seed, expected, expected), (seed, search.Status, exact.Status));
            if (search.IsFound)
            {
                var slots = search.Schedule!.Slots;
                Assert.Equal((seed, slots), (seed, exact.Schedule!.Slots));
                Assert.Empty(
                    ScheduleCheck.Of(scene, search.Schedule).Faults.Concat(ScheduleCheck.Of(scene, exact.Schedule).Faults));
                Assert.True(
                    duty.Slots is not null
                        || (search.MostCovered == slots && (slots > 6 || !field.Allows(slots + 1))), $"seed {seed}");
                found++;
            }
        }

        Assert.InRange(found, 40, 160);
    }

    [Fact]
    public void EveryRelaxationOfferedWorks()
    {
        var offered = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var site = new TinyField(seed).Site;
            if (Run(site).Result.Relaxations is not { } ways)
            {
                continue;
            }

            var added = ways.Add?.Select((sensor, i) => new Position($"new{i}", sensor.At) { Sensor = sensor.Sensor });
            Site?[] relaxed =
            [
                ways.Slots is null ? null : site with { Duty = site.Duty with { Slots = ways.Slots } },
                ways.MinCoveredSlots is null
                    ? null
                    : site with { Duty = site.Duty with { MinCoveredSlots = ways.MinCoveredSlots } },
                ways.MinCoveredZones is null
                    ? null
                    : site with { Duty = site.Duty with { MinCoveredZones = ways.MinCoveredZones } },
                added is null ? null : site with { Positions = [.. site.Positions, .. added] },
            ];
            Assert.All(
                relaxed.OfType<Site>(), other => Assert.Equal((seed, ScheduleStatus.Found), (seed, Run(other).Result.Status)));
            offered += relaxed.OfType<Site>().Count();
        }

        Assert.True(offered > 30);
    }

    [Fact]
    public void ThreeSensorsThatWorkInPairsLastOneAndAHalfBatteries()
    {
        var (_, result) = Run(SiteDocument.Parse(
            """
            sensors: [{id: mote, range: 5.5, battery_hours: 100000}]
            targets: [{id: ab, at: [5, 0, 0]}, {id: ac, at: [2.5, 4.3, 0]}, {id: bc, at: [7.5, 4.3, 0]}]
            positions: [{id: a, at: [0, 0, 0]}, {id: b, at: [10, 0, 0]}, {id: c, at: [5, 8.6, 0]}]
            duty: {slot_hours: 10}
            """,
            "pairs.yaml"));

        Assert.Equal((15_000, 15_000), (result.Slots, result.UpperBound));
    }

    [Theory]
    [InlineData("rooms: [{id: hall, outline: [[0, 0], [12, 0], [12, 12], [6, 12], [6, 9], [0, 9]], z: [0, 1]}]", null)]
    [InlineData("rooms: [{id: hall, box: [0, 0, 12, 9], z: [0, 1]}]", 2)]
    [InlineData("targets: [{id: lawn, polygon: [[0, 0, 0], [12, 0, 0], [12, 9, 0], [0, 9, 0]]}]", 3)]
    [InlineData("terrain: {file: ground.asc}", null)]
    public void EveryPointIsCoveredInEverySlot(string zone, int? run)
    {
        using var folder = new Testing.ScratchFolder();
        folder.Write("ground.asc", "ncols 3\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 5\n0 1 0\n1 0 1\n0 0.5 1\n");
        var random = new Random(2);
        var path = folder.Write("site.yaml", $"sensors: [{{id: mote, range: 5, battery_hours: 480}}]\n{zone}");
        Point3 Near(int i) => new(1.5 * (i % 8) + random.NextDouble(), 1.5 * (i / 8) + random.NextDouble(), 1);
        var site = SiteDocument.Read(path) with
        {
            Positions = [.. Enumerable.Range(0, 48).Select(i => new Position($"s{i}", Near(i)))],
            Duty = new DutyRules { MaxAwakeRun = run },
        };
        site = site with
        {
            Positions = [.. site.Positions, .. Enumerable.Range(0, 5)
                .Select(i => new Position($"n{i}", new Point3(7 + i, 10.5, 1)))],
        };
        var (schedule, result) = Run(site);

        Assert.True(result.Proven);
        Assert.InRange(result.Slots, Math.Max(60, 0.9 * result.UpperBound!.Value), result.UpperBound.Value);
        var area = new Scene(site).Zones[0];
        for (var slot = 0; slot < result.Slots; slot++)
        {
            var awake = site.Positions.Where(position => schedule!.IsAwake(position.Id, slot)).ToList();
            Assert.All(
                Enumerable.Range(0, 200).Select(_ => area.RandomPoint(random)),
                point => Assert.Contains(awake, sensor => sensor.At.DistanceTo(point) <= 5));
        }
    }

    [Fact]
    public void TheGatewaysNeighboursBoundAMeshAndAreNamed()
    {
        var (_, result) = Run(SiteDocument.Parse(
            """
            sensors: [{id: mote, range: 3, battery_hours: 240}]
            targets: [{id: safe, at: [20, 0, 0]}]
            radio: {range: 11, gateways: [[0, 0, 0]]}
            positions: [{id: hop, at: [10, 0, 0]}, {id: a, at: [20, 1, 0]}, {id: b, at: [20, -1, 0]}]
            duty: {slots: 15}
            """,
            "mesh.yaml"));

        Assert.Equal((ScheduleStatus.Impossible, 10, 10), (result.Status, result.Slots, result.UpperBound));
        Assert.Equal(
            "every radio route from safe passes one of hop, which can give 240 awake-hours of the 360 needed", result.Reason);
    }

    internal static (WakeSchedule? Schedule, ScheduleResult Result) Run(Site site) =>
        ScheduleResult.Of(site, exact: false, 1, SearchLimit.FixedWork);
}
