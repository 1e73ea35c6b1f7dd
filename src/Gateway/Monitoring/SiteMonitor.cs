using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Saved;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring;

/// <summary>The one state machine. It does no I/O, and belongs to one thread; only its snapshot is for others.</summary>
internal sealed class SiteMonitor
{
    /// <summary>Readings that change no state wait this long for the snapshot: the more nodes have news, the longer.</summary>
    private const double ShortestQuiet = 0.02, QuietPerNode = 0.0002, LongestQuiet = 0.25;
    private const double HeartbeatSeconds = 1;
    private const double ClockStepSeconds = 2;

    private readonly LiveSite _site;
    private readonly MonitorParts _parts;
    private readonly Publisher _publisher;
    private volatile Snapshot _snapshot;
    private double _publishedAt;
    private int _publishedEdition = -1;
    private double _upkeepAt = Timeline.Hour;
    private DateTimeOffset _wallOrigin;

    public SiteMonitor(Site plan, MonitorSettings settings, TimeProvider clock, SavedState? saved = null)
    {
        var given = new CheckedPlan(saved is null ? plan : Archive.Refit(plan, saved));
        _site = new LiveSite(given.Layout, settings, clock);
        _parts = new MonitorParts(_site);
        _publisher = new Publisher(_site);
        _wallOrigin = _site.Time.WallOrigin;
        _snapshot = new Snapshot { Plan = plan };
        _parts.Start(given, saved);
        if (saved is not null)
        {
            _publisher.TellAllZones();
        }

        Publish();
    }

    public Snapshot Snapshot => _snapshot;

    /// <summary>Seconds until anything changes if nothing arrives, the heartbeat apart.</summary>
    public double SecondsUntilDue
    {
        get
        {
            _site.Time.Tick();
            var publishAt = _site.Outbox.Urgent
                ? _site.Now
                : _publisher.HasChanges ? _publishedAt + QuietSeconds : Timeline.Never;
            var due = Math.Min(Math.Min(_parts.NextDue, publishAt), Math.Min(_site.Outbox.SaveAt, _upkeepAt));
            return Math.Max(0, due - _site.Now);
        }
    }

    /// <summary>How long until <see cref="Step"/> is due if nothing arrives; at most a second.</summary>
    public TimeSpan UntilNextStep
    {
        get
        {
            var seconds = Math.Min(SecondsUntilDue, Math.Max(0, _publishedAt + HeartbeatSeconds - _site.Now));
            return TimeSpan.FromMilliseconds(Math.Ceiling(seconds * 1000));
        }
    }

    private double QuietSeconds => Math.Clamp(_site.Nodes.Changed.Count * QuietPerNode, ShortestQuiet, LongestQuiet);

    /// <summary>Returns what to store; null for a thinned repeat, and for what is no reading.</summary>
    public StoredReading? Observe(Observation observation)
    {
        _site.Time.Tick();
        switch (observation)
        {
            case Reading reading:
                var received = reading.ReceivedAt is { } stamp
                    ? Math.Min(_site.Now, _site.Time.FromTimestamp(stamp))
                    : _site.Now;
                return _parts.Readings.Take(reading, received);
            case NodeObservation status:
                _parts.Statuses.Take(status);
                break;
            case LinkChanged link:
                _parts.Statuses.Take(link);
                break;
        }

        return null;
    }

    /// <summary>Acknowledge it only when the next step's plan and state are kept.</summary>
    public CommandResult Execute(MonitorCommand command)
    {
        _site.Time.Tick();
        _site.Outbox.Urgent |= command is not SetFault;
        return _parts.Execute(command);
    }

    /// <summary>Call it after each batch of observations and commands, and when it is due.</summary>
    public MonitorOutput Step()
    {
        var (time, outbox) = (_site.Time, _site.Outbox);
        time.Tick();
        var clockWasSet = Math.Abs((time.WallOrigin - _wallOrigin).TotalSeconds) > ClockStepSeconds;
        if (clockWasSet || time.Now >= _upkeepAt)
        {
            (_upkeepAt, _wallOrigin) = (time.Now + Timeline.Hour, time.WallOrigin);
            _parts.Upkeep();
        }

        var request = _parts.Advance();
        var isDue = outbox.Urgent || time.Now >= _publishedAt + (_publisher.HasChanges ? QuietSeconds : HeartbeatSeconds);
        var changed = isDue ? Publish() : [];
        var (events, duties) = (outbox.TakeEvents(), outbox.TakeDuties());
        var saves = time.Now >= outbox.SaveAt;
        if (events.Count + duties.Count + changed.Count == 0 && request is null && !saves)
        {
            return MonitorOutput.Nothing;
        }

        var plan = _parts.Plans.IsUnsaved ? _snapshot.Plan : null;
        _parts.Plans.IsUnsaved = false;
        return new MonitorOutput
        {
            Events = events,
            Duties = duties,
            ChangedZones = changed,
            Plan = plan,
            State = saves ? Save() : null,
            Request = request,
        };
    }

    /// <summary>The state as it is now, to keep when the gateway stops.</summary>
    public SavedState Save()
    {
        _site.Time.Tick();
        _site.Outbox.Saved();
        return _parts.Archive.Save();
    }

    private IReadOnlyList<ZoneView> Publish()
    {
        var (snapshot, changed) = _publisher.Renew(_snapshot);
        _snapshot = snapshot with
        {
            Plan = _publishedEdition == _site.PlanEdition
                ? snapshot.Plan
                : _site.AsBuilt() with { Schedule = _parts.Schedule.Dated },
            Slot = _parts.Schedule.Slot,
            Alarms = _parts.Heat.Alarms.Views,
            WorkOrders = _parts.Orders.Views,
            Outlook = _parts.Forecast.View,
            Faults = _site.Faults.Views,
            WalkTest = _parts.WalkTest.View,
        };
        (_publishedAt, _publishedEdition, _site.Outbox.Urgent) = (_site.Now, _site.PlanEdition, false);
        return changed;
    }
}
