using FieldKit.Gateway.Commissioning;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Duties;

/// <summary>Gives the nodes their duties. Waking needs no proof and is done at once; sleep goes by <see cref="SleepRule"/>.</summary>
internal sealed class Roster(LiveSite site, StateKeeper states, ScheduleFollower schedule, WalkTest walkTest)
{
    private const double HurryFactor = 5;

    /// <summary>Nodes that become spare within this long are judged together, so that the emptiest sleeps.</summary>
    private const double GatherSeconds = 0.5;

    /// <summary>What one step may spend on proving sleepers spare; the rest wait, so that alarms do not.</summary>
    private const int WorkPerStep = 2000;
    private const double PauseSeconds = 0.02;

    /// <summary>Other firmware may go on reporting for this long before it obeys.</summary>
    private const double SlowToSleepSeconds = 10;

    private readonly SleepRule _rule = new(site, schedule);
    private readonly HashSet<LiveZone> _strengthened = [];
    private readonly HashSet<LivePosition> _candidates = [];
    private Dictionary<LivePosition, Order> _nearHeat = [];
    private bool _routesChanged;

    /// <summary>A node turned out to sleep, or not to.</summary>
    public event Action? AbilityChanged;

    public double NextDue { get; private set; } = Timeline.Never;

    public void OnFirstOnline(LiveNode node)
    {
        node.Orders.TakesDuties = true;
        if (node.Position is { } position)
        {
            site.Outbox.SaveSoon();
            Reconsider(position);
        }
    }

    /// <summary>Every <c>online</c> is answered. A sleeper that is still spare sleeps on; any other senses.</summary>
    public void Answer(LiveNode node)
    {
        var sleepsOn = node is { Orders.Current: Order.Sleep, Position: { State: PositionState.Asleep } position } && !IsNeeded(position);
        if (!sleepsOn && site.Now < node.BackBy)
        {
            node.BackBy = Math.Max(node.BackBy.Value, site.Now + site.Settings.LostAfter);
        }

        node.Orders.SaidAsleep = false;
        Send(node, sleepsOn ? Order.Sleep : WakingOrder(node));
        node.Orders.InDoubtUntil = Timeline.LongAgo;
    }

    /// <summary>Other firmware gets no duty until it is fitted, as it may belong to another site.</summary>
    public void OnFitted(LiveNode node)
    {
        if (node.Orders.TakesDuties && node.Pace.IsOwn)
        {
            Send(node, WakingOrder(node));
        }

        Reconsider(node.Position!);
    }

    public void OnAsleep(LiveNode node)
    {
        var orders = node.Orders;
        (orders.SaidAsleep, orders.ReadingsSinceSleepSent, orders.InDoubtUntil) = (true, 0, Timeline.LongAgo);
        orders.Pending &= orders.Current != Order.Sleep;
        if (orders.IgnoredSleep)
        {
            orders.IgnoredSleep = false;
            AbilityChanged?.Invoke();
        }
    }

    public void OnReading(LiveNode node)
    {
        var orders = node.Orders;
        var sinceOrder = site.Now - orders.SleepSentAt;
        orders.SaidAsleep = false;
        if (orders.Current != Order.Sleep)
        {
            node.BackBy = null;
            orders.Pending &= node.Pace.IsOwn;

            // The order may have been lost, so it is tried again once a day.
            if (orders.IgnoredSleep && sinceOrder > Timeline.Day && node.Position is { } position)
            {
                orders.IgnoredSleep = false;
                Reconsider(position);
            }
        }
        else if (++orders.ReadingsSinceSleepSent >= 2 && sinceOrder >= (node.Pace.IsOwn ? SlowToSleepSeconds : Math.Min(site.Settings.Report, 2)))
        {
            // The first reading may have been in flight when the order was sent.
            (node.BackBy, orders.IgnoredSleep) = (null, true);
            Send(node, WakingOrder(node));
            AbilityChanged?.Invoke();
        }
    }

    public void OnStateChanged(LivePosition position)
    {
        _routesChanged |= !position.Works;
        if (position.State is PositionState.Lost or PositionState.Faulty)
        {
            Rouse(position.Node!);

            // Whoever waited to hand over to it waits no longer.
            Reconsider(position);
        }
    }

    public void OnProven(LiveZone zone)
    {
        if (zone.IsShort && !schedule.AllowsGapIn(zone))
        {
            zone.Positions.ForEach(Rouse);
        }
    }

    public void OnHeatSpread(Dictionary<LivePosition, Order> nearHeat)
    {
        var concerned = _nearHeat.Keys.Union(nearHeat.Keys).ToList();
        _nearHeat = nearHeat;
        foreach (var position in concerned.Where(position => site.FindPosition(position.Id) == position))
        {
            if (position.Node is { } node && (nearHeat.ContainsKey(position) || node.Orders.Current != Order.Sleep))
            {
                Rouse(node);
            }

            if (!nearHeat.ContainsKey(position))
            {
                Reconsider(position);
            }
        }
    }

    /// <summary>After a new slot, schedule, plan or walk test: wakes all that are needed, and judges the rest again.</summary>
    public void ReviewAll()
    {
        _strengthened.Clear();
        _candidates.Clear();
        _routesChanged = true;
        foreach (var position in site.Positions)
        {
            if (position.Node is { Orders.Current: Order.Sleep } && IsNeeded(position))
            {
                Rouse(position);
            }

            Reconsider(position);
        }
    }

    /// <summary>This position, or another in its zones, may have become spare.</summary>
    public void Reconsider(LivePosition position)
    {
        _candidates.Add(position);
        _strengthened.UnionWith(position.Zones);
        NextDue = Math.Min(NextDue, site.Now + Math.Min(GatherSeconds, site.Settings.Report / 2));
    }

    /// <summary>Has a node sense, if it was told otherwise. One that sleeps hears it at its next check-in.</summary>
    public void Rouse(LiveNode node)
    {
        var order = WakingOrder(node);
        if (node.Orders.TakesDuties && node.Orders.Current != order)
        {
            Send(node, order);
        }
    }

    public void Advance()
    {
        if (_routesChanged)
        {
            _routesChanged = false;
            RadioRoutes.SleepersToBridge(site).ForEach(Rouse);
        }

        if (site.Now >= NextDue)
        {
            SleepTheSpare();
        }
    }

    private void Rouse(LivePosition position)
    {
        if (position.Node is { } node)
        {
            Rouse(node);
        }
    }

    private bool IsHeld(LivePosition position) =>
        !position.CanSleep || _nearHeat.ContainsKey(position) || walkTest.Includes(position) || schedule.Wants(position);

    private bool IsNeeded(LivePosition position) =>
        IsHeld(position) || position.Zones.Any(zone => zone.IsShort && !schedule.AllowsGapIn(zone));

    private Order WakingOrder(LiveNode node) => node.Position is { } position ? _nearHeat.GetValueOrDefault(position) : Order.Sense;

    private void SleepTheSpare()
    {
        _candidates.UnionWith(_strengthened.SelectMany(zone => zone.Positions));
        _strengthened.Clear();
        _candidates.RemoveWhere(position => position.State != PositionState.Awake || IsNeeded(position));
        var work = 0;
        var emptiestFirst = _candidates
            .OrderBy(position => Math.Round(position.Battery.SecondsLeftAt(site.Now) / Timeline.Hour))
            .ThenByDescending(position => position.Index);
        foreach (var position in emptiestFirst)
        {
            if (work >= WorkPerStep)
            {
                break;
            }

            _candidates.Remove(position);
            work += _rule.WorkFor(position);
            if (_rule.Allows(position))
            {
                Send(position.Node!, Order.Sleep);
                states.Refresh(position);
            }
        }

        NextDue = _candidates.Count > 0 ? site.Now + PauseSeconds : Timeline.Never;
    }

    private void Send(LiveNode node, Order order)
    {
        var (orders, settings) = (node.Orders, site.Settings);
        if (node is { Position: null, Pace.Usual: > 0, Orders.Current: Order.Sense })
        {
            return;
        }

        if (order == Order.Sleep)
        {
            (orders.SleepSentAt, orders.ReadingsSinceSleepSent) = (site.Now, 0);
            node.BackBy = site.Now + settings.CheckIn + settings.LostAfter;
        }
        else if (orders is { Current: Order.Sleep, SaidAsleep: false })
        {
            orders.InDoubtUntil = orders.SleepSentAt + (2 * settings.Report);
        }

        (orders.Current, orders.Pending) = (order, true);
        var seconds = order switch { Order.Sleep => settings.CheckIn, Order.Hurry => settings.Report / HurryFactor, _ => settings.Report };
        site.Outbox.Send(new Duty(node.Id, order != Order.Sleep, seconds));
        if (node.Position is { } position)
        {
            site.Touch(position);
        }
    }
}
