using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Heat;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>What has been heard from one node. Its state is a function of that and the time.</summary>
internal sealed class LiveNode(string id, MonitorSettings settings)
{
    public string Id { get; } = id;

    public LivePosition? Position { get; set; }

    /// <summary>The room that it is fitted to for presence only.</summary>
    public string? Room { get; set; }

    public bool IsFitted => Position is not null || Room is not null;

    public Pace Pace { get; } = new(id, settings);

    public LiveProbe Probe { get; set; } = new(settings.Heat);

    public Flapping Flapping { get; } = new(settings);

    public Orders Orders { get; } = new();

    public Presence Presence { get; } = new();

    /// <summary>Anything came from it or about it, history too.</summary>
    public bool Known { get; set; }

    /// <summary>Its last live message of any kind.</summary>
    public double HeardAt { get; set; } = Timeline.LongAgo;

    public double FirstReadingAt { get; set; } = Timeline.Never;

    public double ReadingAt { get; set; } = Timeline.LongAgo;

    /// <summary>When it must be back by, grace included; null unless it sleeps.</summary>
    public double? BackBy { get; set; }

    /// <summary>Why it is lost until it reports again, whatever its deadline.</summary>
    public string? Gone { get; set; }

    public double GoneAt { get; set; }

    /// <summary>Until then its absence is no failure of its own: the gateway has just started, or its link is down.</summary>
    public double ExcusedUntil { get; set; }

    /// <summary>The link whose failure cut it off.</summary>
    public string? CutBy { get; set; }

    /// <summary>When it is late enough to be doubted, though it still counts.</summary>
    public double OverdueAt => ReadingAt + (Pace.IsOwn ? Pace.CountsFor : Math.Max(1.5 * settings.Report, Pace.CountsFor / 2));

    public double OfflineAt { get; set; } = Timeline.LongAgo;

    public Naps Naps { get; } = new();

    public bool SaysItSleeps { get; set; }

    public bool SleepsByItself => SaysItSleeps || Naps.Period is not null;

    public bool ObeysSleep =>
        Orders.TakesDuties && !Orders.IgnoredSleep && !SleepsByItself && Position?.Planned.AlwaysOn != true;

    public bool UnitUnknown { get; set; }

    /// <summary>Its last temperature as it sent it, in whatever unit.</summary>
    public double? BareTemperature { get; set; }

    public double? Battery { get; set; }

    public double? Rssi { get; set; }

    public double? LinkQuality { get; set; }

    public long? Boot { get; set; }

    public string? Problem { get; set; }

    public IReadOnlyList<string> Aliases { get; set; } = [];

    public Thinning Thinning { get; } = new();

    public PositionState State { get; set; }

    /// <summary>The time under which it stands in the queue of deadlines.</summary>
    public double QueuedFor { get; set; } = Timeline.Never;

    /// <summary>Its place in the snapshot's list; -1 while it has none.</summary>
    public int Slot { get; set; } = -1;

    public bool Changed { get; set; }

    /// <summary>Gives it the time to wake and report before its absence is a failure.</summary>
    public void Excuse(double now) => ExcusedUntil = now + settings.CheckIn + Pace.Deadline;

    /// <summary>Its state, why it is faulty or lost, and when that will change if nothing more is heard.</summary>
    public (PositionState State, string? Fault, double Until) Judge(double now)
    {
        if (Gone is not null)
        {
            return (PositionState.Lost, Gone, Timeline.Never);
        }

        if (BackBy is { } back)
        {
            return now < back
                ? (PositionState.Asleep, null, back)
                : (PositionState.Lost, "It did not come back from sleep.", Timeline.Never);
        }

        var senses = Position is null ? Probe.HasReported : Position.Planned.Role == Role.Sensor;
        if (double.IsInfinity(ReadingAt))
        {
            // A relay may have nothing to report; it then stands until its will fires.
            var relays = Position is not null && !senses && double.IsFinite(HeardAt);
            return (relays ? PositionState.Awake : PositionState.Unseen, null, Timeline.Never);
        }

        var lostAt = ReadingAt + Pace.Deadline;
        if (now >= lostAt)
        {
            return (PositionState.Lost, "It missed its deadline.", Timeline.Never);
        }

        return senses ? JudgeProbe(now, lostAt) : Fresh(now, ReadingAt, lostAt);
    }

    private (PositionState, string?, double) JudgeProbe(double now, double lostAt)
    {
        if (Probe.Fault is { } fault)
        {
            return (PositionState.Faulty, fault, lostAt);
        }

        // Some firmware sends each quantity on its own, so a temperature may yet follow the first reading.
        var due = (Probe.HasReported ? Probe.ReportedAt : FirstReadingAt) + Pace.Deadline;
        if (now >= due)
        {
            return (PositionState.Faulty, "It talks, but sends no temperature.", lostAt);
        }

        return Probe.HasReported ? Fresh(now, Probe.ReportedAt, due) : (PositionState.Unseen, null, due);
    }

    private (PositionState, string?, double) Fresh(double now, double measured, double due) =>
        now < measured + Pace.CountsFor
            ? (PositionState.Awake, null, measured + Pace.CountsFor)
            : (PositionState.Stale, null, due);
}
