using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Monitoring;

public class PositionStateTests
{
    private static Rig WithNode(string node) => new(Plans.Hall(1).With("a", position => position with { Node = node }));

    [Fact]
    public void AfterAPowerCutAZoneIsVacantOnlyWhenEveryPresenceSensorHasSpoken()
    {
        var rig = new Rig(Plans.Hall(2));
        rig.Read("a");
        rig.Read("b");
        rig.Wait(15);
        rig.Send(new Reading("b") { Occupied = true });
        rig.Wait(15);

        rig.Restart();
        rig.Send(new Reading("a") { Temperature = 21, Occupied = false });

        Assert.Null(rig.Zone().Occupied);
    }

    [Fact]
    public void OnlyALiveReadingMakesAPositionCount()
    {
        var rig = new Rig(Plans.Hall(1));
        rig.Send(new NodeOnline("a", TakesDuties: true));
        var retained = rig.Send(new Reading("a") { Temperature = 21, History = true });
        Assert.Equal((PositionState.Unseen, ReadingMarks.History), (rig.State("a"), retained!.Marks));
        Assert.Equal(
            (CoverageState.Blind, HeatLevel.Unknown, null),
            (rig.Zone().State, rig.Zone().Heat, rig.Zone().Temperature));

        rig.Read("a", 21.456);
        Assert.Equal(
            (CoverageState.Ok, HeatLevel.Normal, 21.46, 35),
            (rig.Zone().State, rig.Zone().Heat, rig.Zone().Temperature, rig.Zone().DetectWithinS));
    }

    [Fact]
    public void AWillIsShownInTheSameStep()
    {
        var rig = new Rig(Plans.Hall(2, k: 2));
        rig.Run("a", "b");
        rig.Monitor.Observe(new NodeOffline("a"));
        var output = rig.Monitor.Step();
        Assert.Equal((PositionState.Lost, CoverageState.Degraded, 1), (rig.State("a"), rig.Snapshot.State, rig.Zone().Depth));
        Assert.Equal(
            [(EventType.Position, "lost"), (EventType.Coverage, "degraded")],
            output.Events.Select(change => (change.Type, change.State!)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void ADeadlineRunsFromWhenTheReadingWasMeasured(double age)
    {
        var rig = new Rig(Plans.Hall(1));
        rig.Send(new Reading("a") { Temperature = 21, AgeSeconds = age });
        rig.Wait(34.9 - age);
        Assert.Equal(PositionState.Awake, rig.State("a"));
        rig.Wait(0.1);
        Assert.Equal(PositionState.Lost, rig.State("a"));
    }

    [Fact]
    public void AReadingFromBeforeAWillOrTooOldToCountIsHistory()
    {
        var rig = new Rig(Plans.Hall(1));
        var old = rig.Send(new Reading("a") { Temperature = 21, AgeSeconds = 3600 })!;
        Assert.Equal((PositionState.Unseen, new DateTimeOffset(2026, 3, 2, 8, 0, 0, TimeSpan.Zero)), (rig.State("a"), old.Time));
        rig.Kill("a");
        rig.Send(new Reading("a") { Temperature = 21, AgeSeconds = 5 });
        Assert.Equal(PositionState.Lost, rig.State("a"));
    }

    [Fact]
    public void AResentReadingRefreshesNothing()
    {
        var rig = new Rig(Plans.Hall(1));
        rig.Read("a");
        rig.Wait(30);
        rig.Send(new Reading("a") { Temperature = 21, History = true });
        rig.Wait(6);
        Assert.Equal(PositionState.Lost, rig.State("a"));
    }

    [Theory]
    [InlineData(400)]
    [InlineData(-400)]
    public void AStepOfTheWallClockExpiresNothing(int days)
    {
        var rig = new Rig(Plans.Hall(1));
        rig.Read("a");
        rig.Clock.StepWallClock(TimeSpan.FromDays(days));
        rig.Wait(5);
        Assert.Equal(PositionState.Awake, rig.State("a"));
        Assert.InRange((rig.Clock.GetUtcNow() - rig.Position("a").LastSeen!.Value).TotalSeconds, 5, 6);
    }

    [Fact]
    public void ASlowNodeGoesStaleAndThenLost()
    {
        var rig = WithNode("shelly:s");
        rig.Send(new NodeDescribed("shelly:s") { IntervalSeconds = 600 });
        rig.Read("shelly:s");
        rig.Wait(299);
        Assert.Equal((PositionState.Awake, 300), (rig.State("a"), rig.Position("a").DetectWithinS));
        rig.Wait(2);
        Assert.Equal((PositionState.Stale, CoverageState.Blind), (rig.State("a"), rig.Zone().State));
        rig.Wait(1200);
        Assert.Equal(PositionState.Lost, rig.State("a"));
    }

    [Fact]
    public void AnObservedIntervalShortensTheDeadlineAndOneOutageDoesNotStretchIt()
    {
        var rig = WithNode("z2m:x");
        rig.Series("z2m:x", 20, 21, 21.1, 21.2, 21.1);
        Assert.Equal(50, rig.Position("a").DetectWithinS!.Value, 0.1);
        rig.Wait(200);
        Assert.Equal(PositionState.Lost, rig.State("a"));
        rig.Read("z2m:x");
        Assert.Equal(50, rig.Position("a").DetectWithinS!.Value, 0.1);
        rig.Wait(100);
        rig.Read("z2m:x");
        Assert.Equal(250, rig.Position("a").DetectWithinS!.Value, 0.2);
    }

    [Fact]
    public void ANodeKnownToSleepIsAsleepAfterItsWillUntilItsWakeTime()
    {
        var rig = WithNode("esphome:x");
        rig.Send(new NodeDescribed("esphome:x") { IntervalSeconds = 200, SleepsByItself = true });
        rig.Read("esphome:x");
        rig.Send(new NodeOffline("esphome:x"));
        rig.Wait(230);
        Assert.Equal(PositionState.Asleep, rig.State("a"));
        rig.Wait(10);
        Assert.Equal(PositionState.Lost, rig.State("a"));
    }

    [Fact]
    public void DeepSleepThatIsNotDeclaredIsLearntFromItsBeat()
    {
        var rig = WithNode("esphome:x");
        var states = new List<PositionState>();
        for (var cycle = 0; cycle < 5; cycle++)
        {
            rig.Send(new NodeOnline("esphome:x"));
            rig.Read("esphome:x");
            rig.Send(new NodeOffline("esphome:x"));
            rig.Wait(600);
            states.Add(rig.State("a"));
        }

        Assert.Equal([PositionState.Lost, PositionState.Lost, .. Enumerable.Repeat(PositionState.Asleep, 3)], states);
        rig.Wait(70);
        Assert.Equal(PositionState.Lost, rig.State("a"));
    }

    [Fact]
    public void ANodeThatTalksWithoutATemperatureIsFaulty()
    {
        var rig = new Rig(Plans.Hall(1));
        rig.Read("a");
        rig.Wait(30);
        rig.Send(new Reading("a") { Battery = 90 });
        rig.Wait(6);
        Assert.Equal((PositionState.Faulty, 0), (rig.State("a"), rig.Zone().Depth));
    }

    [Fact]
    public void NothingCountsWhileTheBrokerIsDownAndNobodyIsSentFor()
    {
        var rig = new Rig(Plans.Hall(2).With("b", position => position with { Node = "local:b" }));
        rig.Read("a");
        rig.Read("local:b");
        rig.Send(new LinkChanged("the broker", Up: false));
        Assert.Equal(["b"], rig.In(PositionState.Awake));
        rig.Run("local:b");
        rig.Wait(600);
        Assert.Equal("link:the broker", Assert.Single(rig.Snapshot.Faults).Id);
        rig.Send(new LinkChanged("the broker", Up: true));
        Assert.Equal(PositionState.Lost, rig.State("a"));
        rig.Read("a");
        Assert.Equal((2, 0, 0), (rig.Zone().Depth, rig.Snapshot.Faults.Count, rig.Requests.Count));
    }

    [Fact]
    public void NoPositionCountsAfterARestartUntilItReports()
    {
        var rig = new Rig(Plans.Hall(1));
        rig.Run("a");
        rig.Wait(20);
        rig.Restart();
        Assert.Equal((PositionState.Unseen, "blind"), (rig.State("a"), rig.Events[^1].State));
    }

    [Fact]
    public void RepeatsOfARadarAreThinnedButNeverAnAcknowledgedOne()
    {
        var rig = new Rig(Plans.Hall(1));
        bool Kept(bool occupied, bool qos0 = true) =>
            rig.Send(new Reading("z2m:radar") { Occupied = occupied, Unacknowledged = qos0 }) is not null;

        Assert.Equal(
            [true, false, false, true, false, true],
            [Kept(true), Kept(true), Kept(true), Kept(false), Kept(false), Kept(false, qos0: false)]);
    }

    [Fact]
    public void OneExactValueForHoursWarnsOfAFrozenProbe()
    {
        var rig = new Rig(Plans.Hall(1));
        rig.Series("a", 30, [.. Enumerable.Repeat(21.5, 250)]);
        Assert.Equal(("frozen", PositionState.Awake), (Assert.Single(rig.Snapshot.Faults).Id, rig.State("a")));
        rig.Read("a", 21.6);
        Assert.Empty(rig.Snapshot.Faults);
    }

    [Fact]
    public void AFloodOfUnknownNodesIsBoundedAndSparesTheFitted()
    {
        var rig = new Rig(Plans.Hall(1), new MonitorSettings { UnfittedNodes = 50 });
        rig.Read("a");
        Enumerable.Range(0, 500).ToList().ForEach(index => rig.Read($"stray-{index}"));
        Assert.InRange(rig.Snapshot.Nodes.Count, 45, 51);
        Assert.Subset(rig.Snapshot.Nodes.Select(node => node.Id).ToHashSet(), new HashSet<string> { "a", "stray-499" });
    }

    [Fact]
    public void AGatewayWithNoPlanIsBlindAndStillHearsNodes()
    {
        var rig = new Rig(new Site { Sensors = [new SensorType("none", 1)] });
        rig.Read("a");
        Assert.Equal(
            (CoverageState.Blind, HeatLevel.Unknown, "a"),
            (rig.Snapshot.State, rig.Snapshot.Heat, rig.Snapshot.Nodes[0].Id));
    }
}
