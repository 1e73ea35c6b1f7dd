using FieldKit.Gateway.Hardware;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Storage;
using Microsoft.Extensions.Time.Testing;

namespace FieldKit.Gateway.Tests.Hardware;

public sealed class LocalHardwareTests : IDisposable
{
    private const int Green = 5, Amber = 6, Red = 13, Buzzer = 19, Coverage = 20, AlarmRelay = 21;
    private const int Heartbeat = 16, Button = 26, Motion = 17;

    private static readonly Snapshot Well = new() { Plan = null!, State = CoverageState.Ok, Heat = HeatLevel.Normal };
    private static readonly Alarm Fire = new("hall-01", ["hall"], DateTimeOffset.UnixEpoch, "hot");
    private static readonly Snapshot Burning = Well with { Heat = HeatLevel.Alarm, Alarms = [Fire] };

    private static readonly HardwareSettings Wired = new()
    {
        GreenLight = Green,
        AmberLight = Amber,
        RedLight = Red,
        Buzzer = Buzzer,
        CoverageRelay = Coverage,
        AlarmRelay = AlarmRelay,
        Heartbeat = Heartbeat,
        Button = Button,
    };

    private readonly FakeTimeProvider _clock = new();
    private readonly SimulatedPins _pins = new();
    private readonly SimulatedSht4x _chip = new();
    private readonly List<Reading> _readings = [];
    private LocalHardware _hardware = null!;
    private int _enrolments;

    public void Dispose()
    {
        _hardware.Dispose();
        _pins.Dispose();
        _chip.Dispose();
    }

    [Fact]
    public void TheCoverageRelayIsHeldOnlyWhileAllIsWell()
    {
        Start(Wired);

        Assert.Equal([Green, Heartbeat, Coverage], Run(Well));
        Assert.Equal([Amber, Heartbeat], Run(Well with { State = CoverageState.Degraded }));
        Assert.Equal([Amber, Heartbeat], Run(Well, healthy: false));
        Assert.Equal([Red, Heartbeat, Buzzer, AlarmRelay], Run(Burning));
        Assert.Equal(
            [Green, Amber, Heartbeat, Coverage], Run(Well with { Faults = [new("planner", "missing", default)] }, seconds: 2));
    }

    [Fact]
    public void AStalledMonitorDropsCoverageAndTheHeartbeatButNotAnAlarm()
    {
        Start(Wired);
        Run(Well);
        Run(null, seconds: 5);
        Assert.Equal([Amber], Run(null));

        Run(Burning);
        Run(null, seconds: 5);
        Assert.Equal([Amber, Red, Buzzer, AlarmRelay], Run(null));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void StoppingTurnsOffAllButAnAlarm(bool burning)
    {
        Start(Wired);
        Run(burning ? Burning : Well);

        _hardware.Dispose();

        Assert.Equal(burning ? [AlarmRelay] : [], Run(Well));
    }

    [Fact]
    public void AStartAfterAKillDropsCoverageAtOnceAndKeepsTheAlarm()
    {
        (_pins.High[Coverage], _pins.High[AlarmRelay]) = (true, true);

        Start(Wired);

        Assert.Equal([Amber, AlarmRelay], Run(null));
    }

    [Fact]
    public void AWalkTestLightsTheLampAndLeavesTheRelayAndBuzzerAlone()
    {
        Start(Wired);

        Assert.Equal([Green, Red, Heartbeat, Coverage], Run(Burning with { Alarms = [Fire with { Test = true }] }));
    }

    [Fact]
    public void APressSilencesTheBuzzerUntilANewAlarm()
    {
        Start(Wired);
        Run(Burning);

        Press(Burning, 0.2);

        Assert.Equal([Red, Heartbeat, AlarmRelay], Run(Burning));
        Assert.Contains(Buzzer, Run(Burning with { Alarms = [Fire, Fire with { Position = "hall-02" }] }));
        Assert.Equal(0, _enrolments);
    }

    [Fact]
    public void LastingTroubleChirpsUntilItIsSilenced()
    {
        Start(Wired);
        var blind = Well with { State = CoverageState.Blind };

        Assert.DoesNotContain(Buzzer, Run(blind, seconds: 115));
        Assert.Contains(Buzzer, Run(blind, seconds: 20));
        Press(blind, 0.2);
        Assert.DoesNotContain(Buzzer, Run(blind, seconds: 20));
        Run(Well);
        Assert.Contains(Buzzer, Run(blind, seconds: 135));
    }

    [Fact]
    public void OnlyALongPressOpensEnrolmentAndAStuckButtonNeverDoes()
    {
        _pins.High[Button] = false;
        Start(Wired);
        Press(Well, 10);
        Press(Well, 2);
        Assert.Equal(0, _enrolments);

        Press(Well, 10);

        Assert.Equal(1, _enrolments);
    }

    [Fact]
    public void AnActiveLowOutputIsHighWhenOff()
    {
        Start(new HardwareSettings { CoverageRelay = Coverage, ActiveLow = [Coverage] });

        Assert.Equal([Coverage], Run(null));
        Assert.Empty(Run(Well));
    }

    [Fact]
    public void ABusyPinIsAFaultThatStopsNoOtherAndClearsByItself()
    {
        _pins.Busy.Add(Green);
        Start(Wired);

        Assert.Equal([Heartbeat, Coverage], Run(Well));
        Assert.Equal("GPIO 5 (green_light) cannot be used: Device or resource busy", _hardware.Fault);
        _pins.Busy.Clear();
        Assert.Contains(Green, Run(Well, seconds: 6));
        Assert.Null(_hardware.Fault);
    }

    [Fact]
    public void ACoveragePinThatIsStuckOnStopsTheHeartbeat()
    {
        Start(Wired);
        Run(Well);

        _pins.Busy.Add(Coverage);

        Assert.Equal([Amber, Coverage], Run(Well with { State = CoverageState.Blind }));
    }

    [Fact]
    public void AMachineWithoutGpioHasOneFault()
    {
        var buses = new Buses(_ => throw new PlatformNotSupportedException("no chip"), _ => _chip, "");
        _hardware = new LocalHardware(Wired, TimeSpan.FromSeconds(10), _ => { }, () => { }, _clock, buses);

        Run(Well);

        Assert.Equal("GPIO cannot be used: no chip", _hardware.Fault);
    }

    [Fact]
    public void MotionIsReportedAtOnceAndRepeatedButAnUnreadablePinSaysNothing()
    {
        Start(new HardwareSettings { Sensors = [new() { Name = "door", Type = LocalSensorType.Motion, Pin = Motion }] });
        Run(Well);
        _pins.High[Motion] = true;
        Run(Well, seconds: 11);
        _pins.Busy.Add(Motion);
        Run(Well, seconds: 30);

        Assert.Equal([false, true, true], _readings.Select(reading => reading.Occupied));
        Assert.All(_readings, reading => Assert.Equal("local:door", reading.Node));
    }

    [Fact]
    public async Task AThermometerReportsAsANodeAndFailsAsOne()
    {
        Start(new HardwareSettings { Sensors = [new() { Name = "plant", Type = LocalSensorType.Sht4x }] });
        await _clock.AdvanceUntilAsync(() => _readings.Count > 0);
        Assert.Equal(("local:plant", 21.5), (_readings[0].Node, Math.Round(_readings[0].Temperature!.Value, 2)));

        _chip.Garbled = true;
        await _clock.AdvanceUntilAsync(() => _readings[^1].Temperature is double.NaN);
        Assert.Contains("checksum", _hardware.Fault, StringComparison.Ordinal);

        _chip.Garbled = false;
        await _clock.AdvanceUntilAsync(() => _hardware.Fault is null);
    }

    private void Start(HardwareSettings settings) => _hardware = new LocalHardware(
        settings, TimeSpan.FromSeconds(
            10), seen => _readings.Add((Reading)seen), () => _enrolments++, _clock, new(_ => _pins, _ => _chip, ""));

    private void Press(Snapshot snapshot, double seconds)
    {
        _pins.High[Button] = false;
        Run(snapshot, seconds: seconds);
        _pins.High.Remove(Button);
        Run(snapshot, seconds: 0.1);
    }

    /// <summary>The outputs that were high at some time, in order of number. With no snapshot the monitor is silent.</summary>
    private SortedSet<int> Run(Snapshot? snapshot, bool healthy = true, double seconds = 1)
    {
        var high = new SortedSet<int>();
        for (var tick = 0; tick < seconds * 20; tick++)
        {
            if (snapshot is not null)
            {
                _hardware.Show(snapshot with { Timestamp = _clock.GetTimestamp() }, healthy, enrolling: false);
            }

            _clock.Advance(TimeSpan.FromMilliseconds(50));
            high.UnionWith(_pins.High.Where(pin => pin.Value).Select(pin => pin.Key));
        }

        return high;
    }
}
