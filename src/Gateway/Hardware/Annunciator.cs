using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Hardware;

/// <summary>What the service last said about the building and itself.</summary>
/// <param name="Snapshot">Its timestamp tells whether the monitor is alive.</param>
/// <param name="Healthy">Whether MQTT and storage work.</param>
/// <param name="Enrolling">Whether the window for new nodes is open.</param>
internal sealed record Condition(Snapshot Snapshot, bool Healthy, bool Enrolling);

/// <summary>Which outputs are on at one moment. All are off by default.</summary>
internal readonly record struct Outputs
{
    public bool GreenLight { get; init; }

    public bool AmberLight { get; init; }

    public bool RedLight { get; init; }

    public bool Buzzer { get; init; }

    public bool CoverageRelay { get; init; }

    public bool AlarmRelay { get; init; }

    public bool Heartbeat { get; init; }
}

/// <summary>Decides the lights, the buzzer and the relays. It does no I/O.</summary>
internal sealed class Annunciator
{
    /// <summary>Zones are blind for a moment after every start, which is no reason for a noise.</summary>
    private static readonly TimeSpan TroubleSoundsAfter = TimeSpan.FromMinutes(2);

    private HashSet<(string Position, DateTimeOffset Since)> _silencedAlarms = [];
    private TimeSpan? _troubleSince;
    private bool _troubleSilenced;

    /// <summary>Quiets what is sounding now. A new alarm, or trouble after all was well, sounds again.</summary>
    public void Silence(Condition condition)
    {
        _silencedAlarms = [.. condition.Snapshot.Alarms.Select(alarm => (alarm.Position, alarm.Since))];
        _troubleSilenced = _troubleSince is not null;
    }

    /// <param name="condition">The last that is known.</param>
    /// <param name="alive">Whether that is fresh. If not, an alarm stays and nothing reassuring does.</param>
    /// <param name="now">Monotonic.</param>
    public Outputs Decide(Condition condition, bool alive, TimeSpan now)
    {
        var snapshot = condition.Snapshot;
        var watching = alive && condition.Healthy && snapshot.State == CoverageState.Ok;
        var alarm = snapshot.Alarms.Any(alarm => !alarm.Test);
        var sounding = snapshot.Alarms.Any(alarm =>
            !alarm.Test && !alarm.Acknowledged && !_silencedAlarms.Contains((alarm.Position, alarm.Since)));
        _troubleSince = watching ? null : _troubleSince ?? now;
        _troubleSilenced &= !watching;
        var chirping = !_troubleSilenced && now - _troubleSince >= TroubleSoundsAfter;

        bool Blink(double on, double every) => now.TotalSeconds % every < on;
        return new Outputs
        {
            GreenLight = watching && !alarm,
            CoverageRelay = watching && !alarm,
            AmberLight = (condition.Enrolling, watching) switch
            {
                (true, _) => Blink(0.1, 0.2),
                (_, false) => true,
                _ => snapshot.Faults.Count > 0 && Blink(1, 2),
            },
            RedLight = alarm || (snapshot.Heat >= HeatLevel.Warning && Blink(0.5, 1)),
            AlarmRelay = alarm,
            Buzzer = sounding ? Blink(0.5, 1) : chirping && Blink(0.2, 10),
            Heartbeat = alive && Blink(0.2, 0.4),
        };
    }
}
