using FieldKit.Gateway.Commissioning;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Duties;

/// <summary>Decides who senses and who sleeps. Waking is done at once; sleep needs the <see cref="SleepRule"/>.</summary>
internal sealed class Roster(LiveSite site, StateKeeper states, Dispatch dispatch, ScheduleFollower schedule, WalkTest walkTest)
{
    /// <summary>Nodes that become spare within this long are judged together, so that the emptiest sleeps.</summary>
    private const double GatherSeconds = 0.5;

    /// <summary>What one step may spend on proving sleepers spare; the rest wait, so that alarms do not.</summary>
    private const int WorkPerStep = 2000;
    private const double PauseSeconds = 0.02;

    private readonly SleepRule _rule = new(site, schedule);
    private readonly HashSet<LiveZone> _strengthened = [];
    private readonly HashSet<LivePosition> _candidates = [];
    private Dictionary<LivePosition, Order> _nearHeat = [];
    private bool _routesChanged;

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
        var sleepsOn = node is { Orders.Current: Order.Sleep, Position.State: PositionState.Asleep } && !IsNeeded(node.Position);
        dispatch.Answer(node, sleepsOn ? Order.Sleep : WakingOrder(node));
    }

    /// <summary>Other firmware has had no duty until now.</summary>
    public void OnFitted(LiveNode node)
    {
        if (node.Orders.TakesDuties && node.Pace.IsOwn)
        {
            dispatch.Send(node, WakingOrder(node));
        }

        Reconsider(node.Position!);
    }

    public void OnReading(LiveNode node)
    {
        if (dispatch.OnReading(node) && node.Position is { } position)
        {
            Rouse(node);
            Reconsider(position);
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
            dispatch.Send(node, order);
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

    private Order WakingOrder(LiveNode node) =>
        node.Position is { } position ? _nearHeat.GetValueOrDefault(position) : Order.Sense;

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
                dispatch.Send(position.Node!, Order.Sleep);
                states.Refresh(position);
            }
        }

        NextDue = _candidates.Count > 0 ? site.Now + PauseSeconds : Timeline.Never;
    }
}
