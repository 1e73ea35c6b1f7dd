using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Monitoring;

/// <summary>Derives the states of nodes and positions from what has been heard, and again when a deadline passes.</summary>
internal sealed class StateKeeper(LiveSite site)
{
    private const int ReportsToRecover = 3;

    /// <summary>A deadline that moves later is not moved in the queue; it is put back when its old time comes.</summary>
    private readonly PriorityQueue<LiveNode, double> _deadlines = new();

    /// <summary>A position's state changed; the second argument is the one before.</summary>
    public event Action<LivePosition, PositionState>? StateChanged;

    public event Action<LivePosition>? BecameSteady;

    /// <summary>A position reported for the first time.</summary>
    public event Action<LivePosition>? Commissioned;

    /// <summary>A position went down, or recovered.</summary>
    public event Action<LivePosition>? HealthChanged;

    public double NextDue => _deadlines.TryPeek(out _, out var due) ? due : Timeline.Never;

    public void Advance()
    {
        while (_deadlines.TryPeek(out var node, out var due) && due <= site.Now)
        {
            _deadlines.Dequeue();
            if (node.QueuedFor == due)
            {
                node.QueuedFor = Timeline.Never;
                Refresh(node);
            }
        }
    }

    public void Refresh(LivePosition position)
    {
        if (position.Node is { } node)
        {
            Refresh(node);
            return;
        }

        position.Steady = false;
        SetState(position, PositionState.Unseen, null);
        SetDown(position, position.Planned.Failed ? !position.Retired : position.Down || position.Commissioned);
    }

    public void Refresh(LiveNode node)
    {
        var (state, fault, until) = node.Judge(site.Now);
        node.State = state;
        site.Nodes.Touch(node);
        Await(node, until);
        Await(node, node.Probe.Trend.Rise >= 1 ? node.Probe.ReportedAt + Heat.RecentLow.WindowSeconds : Timeline.Never);
        RefreshPresence(node);
        node.Flapping.Show(node, site.Faults, site.Now);
        Await(node, node.Flapping.CalmAt);
        if (node.Position is not { } position)
        {
            return;
        }

        var barred = state == PositionState.Awake ? WhyBarred(position, node) : null;
        SetState(position, barred is null ? state : PositionState.Faulty, barred ?? fault);
        RefreshSteadiness(position, node);
        RefreshHealth(position, node);
        site.Touch(position.Zones);
    }

    private string? WhyBarred(LivePosition position, LiveNode node)
    {
        if (position.Planned.Failed)
        {
            return "The plan marks it as failed; fit a node to bring it back.";
        }

        var twins = site.Nodes.TwinsOf(node);
        var first = twins.Count == 0 ? null : twins.FirstOrDefault(twin => twin.Position?.Index < position.Index);
        return first is null ? null : $"It is the same device as {first.Id}, which is fitted at {first.Position!.Id}.";
    }

    private void SetState(LivePosition position, PositionState state, string? fault)
    {
        var (before, worked) = (position.State, position.Works);
        (position.State, position.Fault) = (state, fault);
        site.Touch(position);
        if (state == before)
        {
            return;
        }

        position.Since = position.Works == worked ? position.Since : site.Now;
        position.Battery.Drain(state is not (PositionState.Asleep or PositionState.Unseen or PositionState.Lost), site.Now);
        var word = Outbox.Word(state);
        var told = site.Outbox.Event(EventType.Position, $"{position.Id} is {word}. {fault}".TrimEnd());
        site.Outbox.Tell(told with { Position = position.Id, Node = position.Node?.Id, State = word });
        StateChanged?.Invoke(position, before);
    }

    private void RefreshSteadiness(LivePosition position, LiveNode node)
    {
        var wasSteady = position.Steady;
        var overdueAt = position.Watcher is null ? Timeline.Never : node.OverdueAt;
        position.Steady = position.State == PositionState.Awake
            && !node.SleepsByItself && !node.Pace.IsTooSlow && !node.Flapping.IsAt(site.Now)
            && site.Now >= node.Orders.InDoubtUntil && site.Now < overdueAt;
        Await(node, node.Orders.InDoubtUntil);
        Await(node, overdueAt);
        if (position.Steady && !wasSteady)
        {
            BecameSteady?.Invoke(position);
        }
    }

    private void RefreshHealth(LivePosition position, LiveNode node)
    {
        var report = site.Settings.Report;
        if (position.State == PositionState.Awake && !position.Commissioned)
        {
            position.Commissioned = true;
            site.Outbox.SaveSoon();
            Commissioned?.Invoke(position);
        }

        if (position.Planned.Failed)
        {
            SetDown(position, !position.Retired);
        }
        else if (position.Works && position.Down)
        {
            var heldAt = position.Since + (ReportsToRecover * report);
            var isLate = position.Counts && site.Now > node.ReadingAt + (1.5 * report) && !node.Pace.IsOwn;
            SetDown(position, site.Now < heldAt || isLate || node.Flapping.IsAt(site.Now));
            Await(node, heldAt);
        }
        else if (!position.Works && !position.Down && position.Commissioned)
        {
            // One bad reading is no reason to send for a technician.
            var nextReading = Math.Min(1.5 * (node.Pace.Interval ?? report), node.Pace.CountsFor);
            var patience = position.State == PositionState.Faulty ? nextReading : 0;
            var downAt = Math.Max(node.ExcusedUntil, position.Since + patience);
            SetDown(position, site.Now >= downAt);
            Await(node, downAt);
        }
    }

    private void SetDown(LivePosition position, bool down)
    {
        if (position.Down != down)
        {
            position.Down = down;
            HealthChanged?.Invoke(position);
        }
    }

    private void RefreshPresence(LiveNode node)
    {
        if (!node.Presence.IsSensed && node.Room is null)
        {
            return;
        }

        // A report of presence stands until it is old; one of vacancy only while the node could take it back.
        var expires = node.Presence.SaidAt + node.Pace.CountsFor;
        var watching = node.Gone is null && node.BackBy is null;
        node.Presence.Fresh = site.Now < expires && (watching || node.Presence.Said == true) ? node.Presence.Said : null;
        Await(node, expires);
        foreach (var zone in site.PresenceZonesOf(node))
        {
            zone.PresenceSensors.Add(node);
            site.Touch(zone);
            site.Outbox.Urgent |= node.Presence.Fresh == true && zone.View.Occupied != true;
        }
    }

    private void Await(LiveNode node, double time)
    {
        if (time > site.Now && time < node.QueuedFor)
        {
            node.QueuedFor = time;
            _deadlines.Enqueue(node, time);
        }
    }
}
