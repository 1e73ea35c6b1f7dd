using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Healing.Simulation;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Monitoring;

/// <summary>Any order of messages, commands and restarts must leave a snapshot that agrees with a proof from scratch.</summary>
public class RandomUseTests
{
    private static readonly string[] Positions = ["hall-0", "hall-1", "hall-2", "hall-3", "lab-0", "lab-1", "lab-2", "added"];
    private static readonly string[] Nodes = [.. Positions, "z2m:x", "tasmota:y", "ha:z"];
    private static readonly double[] Temperatures =
        [21, 21, 21, 21, 21.5, 22, 20, 21, 21, 22, 33, 70, 85, 0, -127, double.NaN, 1e300];

    [Fact]
    public void TheSnapshotAlwaysAgreesWithAFreshProof()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var rig = new Rig(RandomBuilding.Plan(random)) { Planner = request => Answer(request, random) };
            for (var step = 0; step < 600; step++)
            {
                var did = Act(rig, random);
                if (step % 10 == 0 || did is MonitorCommand)
                {
                    Verify(rig.Snapshot, $"seed {seed}, step {step}: {did}");
                }
            }

            Assert.Equal(
                rig.Snapshot.Positions.Count,
                SiteDocument.Parse(SiteDocument.ToJson(rig.Snapshot.Plan), "built").Positions.Length);
        }
    }

    private static void Verify(Snapshot snapshot, string when)
    {
        var scene = new Scene(snapshot.Plan);
        var awake = snapshot.Plan.Positions.Where((_, index) => snapshot.Positions[index].State == PositionState.Awake).ToList();
        var fitted = snapshot.Positions.Select(position => position.Node).OfType<string>().ToList();
        Assert.True(
            fitted.Count == fitted.Distinct().Count()
                && awake.TrueForAll(position => position is { Node: not null, Failed: false }),
            when);
        foreach (var zone in scene.Zones)
        {
            var view = snapshot.Zones[zone.Index];
            Assert.True((view.State == CoverageState.Ok) == Proof.Holds(zone, scene.PlaceWorking(awake), zone.K), when);
            Assert.True((view.Heat == HeatLevel.Alarm) == snapshot.Alarms.Any(alarm => alarm.Zones.Contains(zone.Id)), when);
            Assert.False(view.Heat < HeatLevel.Warning && view.Temperature >= 57, when);
        }
    }

    private static PlannerAnswer Answer(PlannerRequest request, Random random) => new(request.Id)
    {
        Fault = random.Next(5) == 0 ? "it crashed." : null,
        Schedule = RandomBuilding.Schedule(request.Plan, random),
        Repairs = [new Repair(new AddedPosition("added", new Point3(2, 2, 3), "hall", "cell", Role.Sensor), 1, ["hall"])],
    };

    private static object Act(Rig rig, Random random)
    {
        var (node, position) = (Nodes[random.Next(Nodes.Length)], Positions[random.Next(Positions.Length)]);
        object act = random.Next(70) switch
        {
            0 or 1 => new FitNode(position, node, random.Next(3) == 0 ? TemperatureUnit.Fahrenheit : null),
            2 => new UnfitNode(position),
            3 => random.Next(2) == 0 ? new FitPresence("lab", node) : new UnfitPresence("lab", node),
            4 => new MovePosition(position, new Point3(12 * random.NextDouble(), 2, 3)),
            5 => new ApplyPlan(RandomBuilding.Plan(random)),
            6 or 7 => new AcknowledgeAlarm(),
            8 => random.Next(3) == 0
                ? new GiveUpPosition(position)
                : new AcceptWorkOrder(rig.Snapshot.WorkOrders is [.., var last] ? last.Id : "0"),
            9 => random.Next(2) == 0 ? new StartWalkTest(100) : new StopWalkTest(),
            10 or 11 => new NodeOffline(node),
            12 => new NodeAsleep(node),
            13 => new LinkChanged("the broker", random.Next(3) > 0),
            14 => new NodeDescribed(node) { IntervalSeconds = random.Next(900), Aliases = random.Next(4) == 0 ? ["mac"] : null },
            15 => "restart",
            < 20 => 30 * random.NextDouble(),
            < 28 => new NodeOnline(node, TakesDuties: true),
            _ => new Reading(node)
            {
                Temperature = Temperatures[random.Next(Temperatures.Length)],
                UnitUnknown = node == "ha:z",
                Occupied = random.Next(9) == 0 ? true : null,
                Battery = random.Next(9) == 0 ? random.Next(101) : null,
                AgeSeconds = random.Next(9) == 0 ? random.Next(60) : 0,
            },
        };
        switch (act)
        {
            case MonitorCommand command:
                rig.Do(command);
                break;
            case Observation observation:
                rig.Send(observation);
                break;
            case double seconds:
                rig.Wait(seconds);
                break;
            default:
                rig.Restart();
                break;
        }

        return act;
    }
}
