using FieldKit.Gateway.Heat;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Monitoring;

namespace FieldKit.Gateway.Tests.Heat;

public class HeatRuleTests
{
    private readonly Rig _rig = new(Plans.Hall(2));

    private string Worst =>
        Outbox.Word(
            _rig.Events.Select(change => change.Heat is >= HeatLevel.Warning and var heat ? heat : HeatLevel.Normal).Max());

    [Theory]
    [InlineData("alarm", 21.0, 30.0, 45.0, 58.0)]
    [InlineData("alarm", 60.0, 74.0, 85.0)]
    [InlineData("alarm", 56.8, 56.9, 57.0)]
    [InlineData("alarm", 21.0, 21.0, 70.0, 71.0)]
    [InlineData("alarm", 21.0, 70.0, 70.0)]
    [InlineData("alarm", 21.0, 35.0, -127.0)]
    [InlineData("alarm", 21.0, 70.0, 6549.5)]
    [InlineData("alarm", 21.0, 35.0, double.NaN)]
    [InlineData("alarm", 85.0, 91.0)]
    [InlineData("warning", 21.0, 25.0, 29.3)]
    [InlineData("warning", 21.0, 21.1, 70.0, 21.0)]
    [InlineData("warning", 21.0, 21.0, 85.0, 21.0)]
    [InlineData("warning", 21.0, 2.0, 21.0, 30.0)]
    [InlineData("normal", 21.0, 25.0, 29.2)]
    [InlineData("normal", 21.0, 22.3, 23.6, 24.9, 26.2, 27.5, 28.8, 30.1, 31.4)]
    [InlineData("normal", 85.0, 21.2)]
    [InlineData("normal", 85.0, 85.0, 85.0)]
    [InlineData("normal", 0.0, 21.2)]
    [InlineData("normal", 19.2, -100.0, 19.3)]
    [InlineData("normal", 21.0, 6549.5, 6549.5, 21.0)]
    [InlineData("normal", 22.0, 22.0, 0.0, 0.0, 0.0, 1.0, 12.0, 22.0)]
    [InlineData("normal", 20.0, 15.0, 10.0, 5.0, 1.0, 10.0, 20.0)]
    public void ASeriesTenSecondsApartReaches(string worst, params double[] temperatures)
    {
        _rig.Series("a", 10, temperatures);
        Assert.Equal(worst, Worst);
    }

    [Theory]
    [InlineData(-127)]
    [InlineData(6549.5)]
    [InlineData(85)]
    [InlineData(double.NaN)]
    public void AnUntrustedValueIsStoredWithAMarkAndGivesNoCoverage(double value)
    {
        var stored = _rig.Read("a", value)!;
        Assert.Equal((double.IsNaN(value) ? null : value, ReadingMarks.Implausible), (stored.Temperature, stored.Marks));
        Assert.Equal(
            (PositionState.Faulty, null, HeatLevel.Unknown),
            (_rig.State("a"), _rig.Position("a").Temperature, _rig.Zone().Heat));
    }

    [Fact]
    public void ThePowerOnValueIsKnownAfterAReboot()
    {
        _rig.Send(new Reading("a") { Temperature = 21, Boot = 1 });
        _rig.Send(new Reading("a") { Temperature = 85, Boot = 2 });
        Assert.Equal(("normal", PositionState.Faulty), (Worst, _rig.State("a")));
    }

    [Fact]
    public void AStuckHotValueBesideACoolNeighbourStaysAWarningUntilTheNeighbourWarms()
    {
        _rig.Run("b");
        _rig.Series("a", 10, 21, 122, 122, 122);
        Assert.Equal(("warning", HeatLevel.Warning, PositionState.Faulty), (Worst, _rig.Zone().Heat, _rig.State("a")));
        _rig.Read("b", 26);
        _rig.Read("a", 122);
        Assert.Equal(HeatLevel.Alarm, _rig.Zone().Heat);
    }

    [Fact]
    public void AFastRiseConfirmedByANeighbourIsAnAlarm()
    {
        _rig.Read("b");
        _rig.Series("a", 10, 21, 31);
        Assert.Equal(HeatLevel.Warning, _rig.Zone().Heat);
        _rig.Read("b", 30);
        Assert.Equal(HeatLevel.Alarm, _rig.Zone().Heat);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SilenceRightAfterAFastRiseIsAnAlarm(bool will)
    {
        _rig.Series("a", 10, 21, 33);
        _rig.Kill("a", will);
        _rig.Wait(will ? 0 : 35);
        Assert.Equal((HeatLevel.Alarm, CoverageState.Blind), (_rig.Zone().Heat, _rig.Zone().State));
    }

    [Fact]
    public void ASlowNodesRiseIsJudgedByItsRate()
    {
        var rig = new Rig(Plans.Hall(1), new MonitorSettings { LostAfter = 900, FreshFor = 900 });
        rig.Series("a", 300, 10, 20);
        Assert.Equal(HeatLevel.Normal, rig.Zone().Heat);
        rig.Wait(120);
        rig.Read("a", 38);
        Assert.Equal(HeatLevel.Warning, rig.Zone().Heat);
    }

    [Fact]
    public void TheHotReadingOfANodeThatThenSleepsStandsUntilItFailsToReturn()
    {
        _rig.Send(new NodeDescribed("a") { IntervalSeconds = 3600, SleepsByItself = true });
        _rig.Read("a", 70);
        _rig.Kill("a");
        _rig.Wait(3600);
        Assert.Equal(HeatLevel.Warning, _rig.Zone().Heat);
        _rig.Wait(400);
        Assert.Equal(HeatLevel.Alarm, _rig.Zone().Heat);
    }

    [Fact]
    public void HistoryShowsNoRiseButAHotOneIsNotDroppedSilently()
    {
        _rig.Read("a");
        _rig.Send(new Reading("a") { Temperature = 70, History = true });
        Assert.Equal(("normal", HeatWatch.HistoryFault), (Worst, Assert.Single(_rig.Snapshot.Faults).Id));
    }

    [Theory]
    [InlineData(HeatLevel.Warning, 21.0, 70.0, 21.0)]
    [InlineData(HeatLevel.Alarm, 21.0, 70.0, 75.0, 21.0)]
    internal void HeatThatComesAndGoesWithinOneBatchIsStillTold(HeatLevel told, params double[] temperatures)
    {
        Array.ForEach(temperatures, temperature => _rig.Monitor.Observe(new Reading("a") { Temperature = temperature }));
        Assert.Contains(_rig.Monitor.Step().Events, change => change.Heat == told);
    }

    [Fact]
    public void AWarningEndsWhenTheTemperatureFallsBack()
    {
        _rig.Series("a", 10, 21, 31, 28, 27);
        Assert.Equal(HeatLevel.Warning, _rig.Zone().Heat);
        _rig.Read("a", 22);
        Assert.Equal(HeatLevel.Normal, _rig.Zone().Heat);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnAlarmHoldsAcrossRestartsUntilCooledAndAcknowledged(bool acknowledgeFirst)
    {
        Action[] both = [() => _rig.Do(new AcknowledgeAlarm("hall")), () => _rig.Series("a", 10, 22, 22)];
        _rig.Series("a", 10, 21, 40, 70);
        _rig.Restart();
        Assert.Equal(HeatLevel.Alarm, _rig.Zone().Heat);
        both[acknowledgeFirst ? 0 : 1]();
        _rig.Wait(1);
        Assert.Equal((HeatLevel.Alarm, acknowledgeFirst), (_rig.Zone().Heat, _rig.Zone().Acknowledged));
        both[acknowledgeFirst ? 1 : 0]();
        Assert.Equal(HeatLevel.Normal, _rig.Zone().Heat);
        _rig.Restart();
        Assert.Empty(_rig.Snapshot.Alarms);
    }

    [Fact]
    public void TheAlarmOfABurntNodeCoolsOnlyByOthersThatWatchTheRoom()
    {
        _rig.Series("a", 10, 21, 40, 70);
        _rig.Kill("a");
        _rig.Do(new AcknowledgeAlarm());
        _rig.Wait(3600);
        Assert.Equal(HeatLevel.Alarm, _rig.Zone().Heat);
        _rig.Read("b", 23);
        Assert.Equal(HeatLevel.Normal, _rig.Zone().Heat);
    }

    [Fact]
    public void AWarningWakesTheSleepersAndSpeedsUpReportingUntilItEnds()
    {
        var rig = new Rig(Plans.Hall(2, batteryHours: 9000));
        rig.Run("a", "b");
        rig.Kill("a", will: false);
        rig.Read("a", 31);
        Assert.All(["a", "b"], node => Assert.Equal((true, 2), (rig.LastDuty(node).Sense, rig.LastDuty(node).Seconds)));
        rig.Series("a", 10, 31, 31, 30, 30, 30, 30, 30, 30);
        Assert.Equal(2, rig.Zone().Depth);
        rig.Run("a");
        Assert.Single(rig.In(PositionState.Asleep));
        Assert.Equal(10, rig.LastDuty(rig.In(PositionState.Awake)[0]).Seconds);
    }

    [Fact]
    public void ThresholdsComeFromTheSettings()
    {
        var rig = new Rig(Plans.Hall(1), new MonitorSettings { Heat = new HeatSettings { Hot = 90, FastRise = 30 } });
        rig.Series("a", 10, 60, 70, 80);
        Assert.Equal(HeatLevel.Normal, rig.Zone().Heat);
    }
}
