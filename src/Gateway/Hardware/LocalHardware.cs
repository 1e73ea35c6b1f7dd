using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Hardware;

/// <summary>Runs all that is wired to the gateway, on a timer of its own so that it notices a monitor that has stalled.</summary>
internal sealed class LocalHardware : IDisposable
{
    /// <summary>Inputs are polled: that debounces them, and needs no edge events from the driver.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(50);

    private readonly Lock _gate = new();
    private readonly HardwareSettings _settings;
    private readonly TimeProvider _clock;
    private readonly Action _enrol;
    private readonly long _started;
    private readonly Pins _pins;
    private readonly List<LocalNode> _nodes;
    private readonly Annunciator _annunciator = new();
    private readonly Button _button = new();
    private readonly ITimer? _timer;
    private volatile Condition? _condition;
    private bool _stopped;

    /// <param name="settings">With nothing in them, nothing is opened and no timer runs.</param>
    /// <param name="report">How often a sensor is read.</param>
    /// <param name="observe">Takes the sensors' readings. It must not block.</param>
    /// <param name="enrol">Opens the window for new nodes.</param>
    /// <param name="clock">The monitor's.</param>
    /// <param name="buses">Null for this machine's.</param>
    public LocalHardware(
        HardwareSettings settings,
        TimeSpan report,
        Action<Observation> observe,
        Action enrol,
        TimeProvider clock,
        Buses? buses = null)
    {
        buses ??= Buses.OfThisMachine;
        (_settings, _clock, _enrol, _started) = (settings, clock, enrol, clock.GetTimestamp());
        _pins = new Pins(settings, buses, clock);
        _nodes = [.. settings.Sensors.Select(sensor => new LocalNode(sensor, buses, report, clock, observe))];
        if (settings.Pins().Any() || _nodes.Count > 0)
        {
            _timer = clock.CreateTimer(_ => Tick(), null, TimeSpan.Zero, Period);
        }
    }

    /// <summary>Every pin and sensor that does not work; null when all do.</summary>
    public string? Fault { get; private set; }

    /// <summary>Call it with each new snapshot, from any thread.</summary>
    public void Show(Snapshot snapshot, bool healthy, bool enrolling) => _condition = new Condition(snapshot, healthy, enrolling);

    /// <summary>Turns everything off but the alarm relay: stopping the gateway does not end a fire.</summary>
    public void Dispose()
    {
        _timer?.Dispose();
        lock (_gate)
        {
            if (!_stopped)
            {
                _stopped = true;
                Write(default);
                _pins.Dispose();
            }
        }
    }

    private void Tick()
    {
        // If a driver hangs, ticks must not pile up behind it.
        if (!_gate.TryEnter())
        {
            return;
        }

        try
        {
            if (!_stopped)
            {
                Work(_condition, _clock.GetElapsedTime(_started));
            }
        }
        finally
        {
            _gate.Exit();
        }
    }

    private void Work(Condition? condition, TimeSpan now)
    {
        var press = _button.Sample(_pins.Read(_settings.Button), now);
        if (press == Press.Held)
        {
            _enrol();
        }

        if (condition is null)
        {
            // A killed gateway leaves its pins as they were. The alarm relay stays so until the monitor has spoken.
            Write(new Outputs { AmberLight = true });
        }
        else
        {
            if (press == Press.Begun)
            {
                _annunciator.Silence(condition);
            }

            var isAlive = _clock.GetElapsedTime(condition.Snapshot.Timestamp) < LiveState.ValidFor;
            var outputs = _annunciator.Decide(condition, isAlive, now);

            // An alarm that could not be signalled is not "all is well".
            Write(outputs with { CoverageRelay = outputs.CoverageRelay && !_pins.HasFailed(_settings.AlarmRelay) });
            _pins.Write(_settings.AlarmRelay, outputs.AlarmRelay);
        }

        _nodes.ForEach(node => node.Tick(_pins));
        var faults = string.Join("; ", _pins.Faults.Concat(_nodes.Select(node => node.Fault).OfType<string>()));
        Fault = faults.Length == 0 ? null : faults;
    }

    private void Write(Outputs outputs)
    {
        _pins.Write(_settings.CoverageRelay, outputs.CoverageRelay);

        // A coverage pin that cannot be written may be stuck on; without the heartbeat its relay drops all the same.
        _pins.Write(_settings.Heartbeat, outputs.Heartbeat && !_pins.HasFailed(_settings.CoverageRelay));
        _pins.Write(_settings.GreenLight, outputs.GreenLight);
        _pins.Write(_settings.AmberLight, outputs.AmberLight);
        _pins.Write(_settings.RedLight, outputs.RedLight);
        _pins.Write(_settings.Buzzer, outputs.Buzzer);
    }
}
