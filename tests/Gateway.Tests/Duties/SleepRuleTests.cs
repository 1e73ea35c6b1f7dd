using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Monitoring;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Duties;

public class SleepRuleTests
{
    private static readonly Site Pair = Plans.Hall(2, batteryHours: 9000);

    [Fact]
    public void SurplusSensorsSleepWithinASecondAndKStayAwake()
    {
        var rig = new Rig(Plans.Hall(5, k: 2, batteryHours: 9000));
        rig.Run("a", "b", "c", "d", "e");
        Assert.Equal((2, 3), (rig.Zone().Depth, rig.In(PositionState.Asleep).Count));
        var events = rig.Events.Count;
        rig.Wait(600);
        Assert.Equal((events, new Duty("e", false, 60)), (rig.Events.Count, rig.LastDuty("e")));
    }

    [Fact]
    public void TheEmptiestBatterySleeps()
    {
        var rig = new Rig(Pair.With("a", position => position with { Battery = 40 }));
        rig.Run("a", "b");
        Assert.Equal(["a"], rig.In(PositionState.Asleep));
    }

    [Fact]
    public void MainsSensorsAndNodesThatNeverSayOnlineAreNotToldToSleep()
    {
        var (mains, mute) = (new Rig(Plans.Hall(2)), new Rig(Pair));
        mains.Run("a", "b");
        mute.Read("a");
        mute.Read("b");
        mute.Wait(5);
        Assert.Equal((2, 2), (mains.Zone().Depth, mute.Zone().Depth));
        Assert.Empty(mute.Duties);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AfterAFailureASleeperIsWokenAndCountsOnceItReports(bool will)
    {
        var rig = new Rig(Pair);
        rig.Run("a", "b");
        rig.Kill("a", will);
        rig.Wait(36);
        Assert.Equal((PositionState.Asleep, CoverageState.Blind), (rig.State("b"), rig.Zone().State));
        rig.Wait(25);
        Assert.Equal((new Duty("b", true, 10), CoverageState.Ok), (rig.LastDuty("b"), rig.Zone().State));
    }

    [Fact]
    public void AReadingInFlightDoesNotEndSleepButGoingOnDoes()
    {
        var rig = new Rig(Pair);
        rig.Run("a");
        rig.Send(new NodeOnline("b", TakesDuties: true));
        rig.Read("b");
        rig.Wait(1);
        rig.Read("b");
        Assert.Equal(["b"], rig.In(PositionState.Asleep));
        rig.Series("b", 10, 21, 21, 21, 21);
        Assert.Equal((PositionState.Awake, false), (rig.State("b"), rig.Position("b").CanSleep));
        Assert.Single(rig.Duties, duty => duty is { Node: "b", Sense: false });
    }

    [Fact]
    public void ASleeperThatNeverChecksInIsLost()
    {
        var rig = new Rig(Pair);
        rig.Run("a", "b");
        rig.Kill("b", will: false);
        rig.Wait(90);
        Assert.Equal(PositionState.Asleep, rig.State("b"));
        rig.Wait(6);
        Assert.Equal(PositionState.Lost, rig.State("b"));
    }

    [Fact]
    public void NobodySleepsOnAccountOfANodeThatIsLateOrTooSlow()
    {
        var (late, slow) = (new Rig(Pair), new Rig(Pair.With("a", position => position with { Node = "shelly:a" })));
        late.Read("a");
        late.Wait(20);
        late.Run("b");
        slow.Send(new NodeDescribed("shelly:a") { IntervalSeconds = 7200 });
        slow.Read("shelly:a");
        slow.Run("b");
        Assert.Equal((2, 2), (late.Zone().Depth, slow.Zone().Depth));
    }

    [Fact]
    public void ASensorThatForwardsForOthersStaysAwakeAndIsWokenToDoSo()
    {
        // The gateway hears only a and b, and far hears only them. Far alone covers the room.
        var plan = new Site
        {
            Sensors = [new SensorType("heat", 30) { BatteryHours = 9000 }, new SensorType("mains", 30)],
            Rooms = [Plans.Room("hall", 0, 20)],
            Radio = new RadioRules(10) { Gateways = [new Point3(0, 2, 3)] },
            Positions = [Plans.At("a", 8), Plans.At("b", 9), Plans.At("far", 17) with { Sensor = "mains" }],
        };
        var rig = new Rig(plan);
        rig.Run("a", "b", "far");
        Assert.Equal(["a", "far"], rig.In(PositionState.Awake));
        rig.Kill("a");
        rig.Wait(200);
        Assert.Equal(["b", "far"], rig.In(PositionState.Awake));
    }
}
