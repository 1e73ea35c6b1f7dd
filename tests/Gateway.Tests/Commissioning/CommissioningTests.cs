using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Monitoring;
using FieldKit.Shared.Geometry;

namespace FieldKit.Gateway.Tests.Commissioning;

public class CommissioningTests
{
    private readonly Rig _rig = new(Plans.Wing());

    private IEnumerable<string?> Nodes => _rig.Snapshot.Plan.Positions.Select(position => position.Node);

    [Fact]
    public void AWarmedNodeRisesToTheTopAndIsFittedWithoutAWarningOfHeat()
    {
        _rig.Run("n1", "n2");
        _rig.Series("n3", 10, 21, 26, 31);
        Assert.Equal(("n3", 10), (_rig.Snapshot.Nodes[0].Id, _rig.Snapshot.Nodes[0].Rise));
        _rig.Do(new FitNode("s", "n3"));
        _rig.Series("n3", 10, 31, 29, 25);
        Assert.Equal(CoverageState.Ok, _rig.Zone("store").State);
        Assert.DoesNotContain(_rig.Events, change => change.Heat >= HeatLevel.Warning);
        _rig.Wait(200);
        Assert.Equal("n1", _rig.Snapshot.Nodes[0].Id);
    }

    [Fact]
    public void ASwapKeepsThePositionAndSurvivesARestart()
    {
        _rig.Read("s");
        _rig.Do(new FitNode("s", "new"));
        Assert.Equal((PositionState.Unseen, null), (_rig.State("s"), _rig.Read("s")!.Position));
        _rig.Do(new UnfitNode("west"));
        _rig.Restart();
        Assert.Equal([null, "east", "new"], Nodes);
        Assert.Equal("s", _rig.Read("new")!.Position);
    }

    [Fact]
    public void AnIdThatWasOnlyDeclaredIsStillTheSameDevice()
    {
        _rig.Do(new FitNode("west", "z2m:x"));
        _rig.Send(new NodeDescribed("z2m:x") { Aliases = ["ha:x"] });

        Assert.Equal(Outcome.Conflict, _rig.Do(new FitNode("east", "ha:x")).Outcome);
        Assert.Equal(Outcome.Done, _rig.Do(new FitNode("west", "ha:x")).Outcome);
    }

    [Fact]
    public void OneDeviceFillsOnePositionWhateverItsIds()
    {
        _rig.Do(new FitNode("west", "z2m:x"));
        _rig.Do(new FitNode("east", "ha:x"));
        _rig.Read("z2m:x");
        _rig.Read("ha:x");
        _rig.Send(new NodeDescribed("ha:x") { Aliases = ["z2m:x"] });
        Assert.Equal((PositionState.Awake, PositionState.Faulty), (_rig.State("west"), _rig.State("east")));
        _rig.Do(new UnfitNode("east"));
        Assert.All(["z2m:x", "ha:x"], node => Assert.Equal(Outcome.Conflict, _rig.Do(new FitNode("s", node)).Outcome));
        Assert.Equal(Outcome.NotFound, _rig.Do(new FitNode("attic", "y")).Outcome);
        Assert.Equal(Outcome.Invalid, _rig.Do(new FitNode("s", " ")).Outcome);
    }

    [Fact]
    public void FittingWarnsOfBareFahrenheitAndItsUnitSettlesIt()
    {
        var bare = new Reading("shelly:x") { Temperature = 72, UnitUnknown = true, Rssi = -91, Battery = 9 };
        _rig.Send(new NodeDescribed("shelly:x") { IntervalSeconds = 600 });
        _rig.Send(bare);
        var warnings = string.Join(' ', _rig.Do(new FitNode("s", "shelly:x")).Warnings);
        Assert.All(
            ["°F", "too slow", "signal is weak", "battery is low"],
            part => Assert.Contains(part, warnings, StringComparison.Ordinal));
        Assert.Equal(HeatLevel.Warning, _rig.Zone("store").Heat);

        _rig.Do(new FitNode("s", "shelly:x", TemperatureUnit.Fahrenheit));
        Assert.Equal((22.22, HeatLevel.Normal), (_rig.Zone("store").Temperature, _rig.Zone("store").Heat));
        _rig.Restart();
        Assert.Equal(22.22, _rig.Send(bare)!.Temperature);
    }

    [Fact]
    public void ACorrectedPositionIsProvenAgain()
    {
        _rig.Run("west", "east", "s");
        Assert.Equal(["hall now has a hole."], _rig.Do(new MovePosition("east", new Point3(6, 2, 3))).Warnings);
        Assert.Equal((CoverageState.Blind, PositionState.Awake), (_rig.Zone().State, _rig.State("east")));
        Assert.Equal(Outcome.Invalid, _rig.Do(new MovePosition("east", new Point3(50, 2, 3))).Outcome);
        _rig.Do(new MovePosition("east", new Point3(17, 2, 3)));
        _rig.Restart();
        Assert.Equal("store", _rig.Position("east").Room);
    }

    [Fact]
    public void ANewPlanKeepsFittingsLiveStateAndAlarms()
    {
        _rig.Do(new FitNode("west", "w2"));
        _rig.Run("w2", "east");
        _rig.Series("s", 10, 21, 40, 70);
        var seen = _rig.Events.Count;
        var plan = Plans.Wing();
        _rig.Do(new ApplyPlan(plan with { Positions = [Plans.At("extra", 8), .. plan.Positions[..2]] }));
        Assert.Equal(["extra", "w2", "east"], Nodes);
        Assert.Equal(
            (CoverageState.Ok, CoverageState.Blind, HeatLevel.Alarm),
            (_rig.Zone().State, _rig.Zone("store").State, _rig.Zone("store").Heat));
        Assert.DoesNotContain(_rig.Events.Skip(seen), change => change.Zone == "hall");

        _rig.Do(new ApplyPlan(plan.With("s", position => position with { Node = "w2" })));
        Assert.Equal([null, "east", "w2"], Nodes);
    }

    [Fact]
    public void AWalkTestTicksOffPositionsMarksItsHeatAndEndsByItself()
    {
        _rig.Do(new StartWalkTest(600, ["west", "east"]));
        _rig.Series("west", 5, 21, 31, 22);
        _rig.Series("s", 5, 21, 31, 22);
        Assert.Equal(
            [("hall", true), ("store", null)],
            _rig.Events.Where(change => change.Heat == HeatLevel.Warning).Select(change => (change.Zone!, change.Test)));
        Assert.Equal([true, false], _rig.Snapshot.WalkTest!.Positions.Select(position => position.RespondedAt is not null));
        _rig.Wait(600);
        Assert.False(_rig.Snapshot.WalkTest.Active);
        _rig.Restart();
        Assert.NotNull(_rig.Position("west").TestedAt);
    }

    [Fact]
    public void ATestAlarmClearsWhenCoolAndBecomesRealIfItOutlastsTheTest()
    {
        _rig.Do(new StartWalkTest());
        _rig.Series("s", 5, 21, 40, 70, 22);
        Assert.Equal(HeatLevel.Normal, _rig.Zone("store").Heat);
        _rig.Series("s", 5, 40, 70);
        Assert.True(_rig.Zone("store").Test);
        _rig.Do(new StopWalkTest());
        Assert.Equal(
            (HeatLevel.Alarm, null),
            _rig.Events.Where(change => change.Heat is not null).Select(change => (change.Heat, change.Test)).Last());
    }

    [Fact]
    public void ProbesThatAreStillCoolingWhenAWalkTestEndsRaiseNothingReal()
    {
        _rig.Do(new StartWalkTest(Positions: ["west", "east"]));
        foreach (var temperature in new[] { 21, 26, 31, 34, 34, 33, 33, 32, 32, 31, 31, 30, 30, 29, 29, 29, 28 })
        {
            _rig.Read("west", temperature);
            _rig.Read("east", temperature);
            _rig.Wait(10);
        }

        Assert.Equal((false, HeatLevel.Normal), (_rig.Snapshot.WalkTest!.Active, _rig.Zone().Heat));
        Assert.Equal(
            [true],
            _rig.Events.Where(change => change.Heat >= HeatLevel.Warning).Select(change => change.Test).Distinct());
    }

    [Fact]
    public void AWalkTestKeepsSleepersAwake()
    {
        var rig = new Rig(Plans.Hall(2, batteryHours: 9000));
        rig.Run("a", "b");
        rig.Do(new StartWalkTest(300));
        rig.Wait(200);
        Assert.Equal(2, rig.Zone().Depth);
        rig.Wait(105);
        Assert.Equal(1, rig.Zone().Depth);
    }
}
