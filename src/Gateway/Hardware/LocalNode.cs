using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Hardware;

/// <summary>Makes a wired sensor an ordinary node that never sleeps.</summary>
internal sealed class LocalNode(
    LocalSensorSettings sensor, Buses buses, TimeSpan interval, TimeProvider clock, Action<Observation> observe)
{
    /// <summary>The slowest, a DS18B20, takes under a second; but all on one 1-Wire bus take turns.</summary>
    private static readonly TimeSpan LongestMeasurement = TimeSpan.FromSeconds(60);

    private long? _last;
    private bool? _occupied;
    private Task<(double? Celsius, string? Fault)>? _measuring;

    public string? Fault { get; private set; }

    public void Tick(Pins pins)
    {
        var since = _last is { } last ? clock.GetElapsedTime(last) : TimeSpan.MaxValue;
        if (sensor.Type == LocalSensorType.Motion)
        {
            // A pin that cannot be read sends nothing: silence is not vacancy.
            if (pins.Read(sensor.Pin) is { } occupied && (occupied != _occupied || since >= interval))
            {
                (_occupied, _last) = (occupied, clock.GetTimestamp());
                Send(new Reading(sensor.Node) { Occupied = occupied });
            }
        }
        else if (_measuring is null && since >= interval)
        {
            // A hung bus holds up only this thread.
            _last = clock.GetTimestamp();
            _measuring = Task.Factory.StartNew(
                () => Thermometers.Measure(sensor, buses),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }
        else if (_measuring is { IsCompleted: true, Result: var (celsius, fault) })
        {
            (_measuring, Fault) = (null, fault);
            Send(new Reading(sensor.Node) { Temperature = celsius ?? double.NaN });
        }
        else if (_measuring is not null && since > LongestMeasurement)
        {
            Fault = Thermometers.FaultOf(sensor, "its bus does not answer");
        }
    }

    private void Send(Reading reading) => observe(reading with { ReceivedAt = clock.GetTimestamp(), Unacknowledged = true });
}
