using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Heat;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Shared.Documents;

namespace FieldKit.Gateway.Commissioning;

/// <summary>Which node is at which position, or in which room. One device fills one place.</summary>
internal sealed class Fittings(LiveSite site, StateKeeper states, Roster roster, HeatWatch heat)
{
    /// <summary>A technician has fitted or removed a position's node.</summary>
    public event Action? Changed;

    public CommandResult Fit(FitNode command)
    {
        if (site.FindPosition(command.Position) is not { } position)
        {
            return CommandResult.NotFound("position", command.Position);
        }

        if (Refusal(command.Node, position, room: null) is { } refusal)
        {
            return refusal;
        }

        var node = site.Nodes.Get(command.Node);
        var isNew = position.Node != node;
        if (isNew)
        {
            position.Refitting ??= new Refitting(position.Node?.Id);
            Detach(position);
            position.Battery = new Battery(
                position.Battery.Hours,
                position.Commissioned ? 100 : position.Planned.Battery,
                site.Now);
            position.Battery.Drain(position.Works, site.Now);

            // The technician's hand warmed it, and that is no fire.
            node.Probe.Trend.Settle();
            node.Probe.IsPrimed = node.Probe.IsHot;
        }

        position.Planned = position.Planned with { Failed = false };
        position.Retired = false;
        Announce(node, "fitted", $"{node.Id} was fitted at {position.Id}.", position.Id);
        SetUnit(position, node, command.Unit ?? position.Unit);
        Attach(position, node);
        Changed?.Invoke();

        List<string> warnings = [.. NodeWarnings.Of(node, site)];
        if (!node.Known)
        {
            warnings.Add("It has not been heard yet.");
        }
        else if (command.Unit is not null && node.Probe.HasReported && !node.UnitUnknown)
        {
            warnings.Add("Its messages give their own unit, so the one given here is not used.");
        }

        return CommandResult.Done with { Warnings = warnings };
    }

    public CommandResult Unfit(UnfitNode command)
    {
        if (site.FindPosition(command.Position) is not { } position)
        {
            return CommandResult.NotFound("position", command.Position);
        }

        if (position.Node is { } node)
        {
            position.Refitting ??= new Refitting(node.Id);
            Announce(node, "removed", $"{node.Id} was removed from {position.Id}.", position.Id);
            Detach(position);
            states.Refresh(position);
            Changed?.Invoke();
        }

        return CommandResult.Done;
    }

    public CommandResult Fit(FitPresence command)
    {
        if (site.FindZone(command.Room) is not { Zone.Room: not null })
        {
            return CommandResult.NotFound("room", command.Room);
        }

        if (Refusal(command.Node, position: null, command.Room) is { } refusal)
        {
            return refusal;
        }

        var node = site.Nodes.Get(command.Node);
        node.Room = command.Room;
        states.Refresh(node);
        Announce(node, "fitted", $"{node.Id} was fitted to {command.Room} for presence.", room: command.Room);
        return CommandResult.Done with { Warnings = NodeWarnings.Of(node, site) };
    }

    public CommandResult Unfit(UnfitPresence command)
    {
        if (site.Nodes.Find(command.Node) is not { } node || node.Room != command.Room)
        {
            return CommandResult.NotFound($"node in {command.Room} called", command.Node);
        }

        LeaveZones(node);
        node.Room = null;
        states.Refresh(node);
        Announce(node, "removed", $"{node.Id} was removed from {command.Room}.", room: command.Room);
        return CommandResult.Done;
    }

    /// <summary>Joins the two, and gives the position its node's state and heat.</summary>
    public void Attach(LivePosition position, LiveNode node)
    {
        (position.Node, node.Position, node.Room) = (node, position, null);
        if (double.IsInfinity(node.HeardAt) && node.CutBy is null)
        {
            node.Excuse(site.Now);
        }

        if (node.Battery is { } percent)
        {
            position.Battery.Report(percent, site.Now);
        }

        states.Refresh(node);
        if (position.Counts && node.Probe.IsHot)
        {
            heat.Take(position, Sign.Jump);
        }

        roster.OnFitted(node);
    }

    /// <summary>Parts the position from its node, which then senses. The position's own state is left to the caller.</summary>
    public void Detach(LivePosition position)
    {
        if (position.Node is not { } node)
        {
            return;
        }

        LeaveZones(node);
        (position.Node, position.TestedAt, node.Position) = (null, null, null);
        SetUnit(position, node, null);
        site.Faults.SetShared(ReadingIntake.FrozenFault, position.Id, affected: false);
        site.Touch(position.Zones);
        roster.Rouse(node);
        foreach (var affected in site.Nodes.TwinsOf(node).Append(node))
        {
            states.Refresh(affected);
        }
    }

    private CommandResult? Refusal(string id, LivePosition? position, string? room)
    {
        if (IdList.FaultOf(id) is { } fault)
        {
            return CommandResult.Invalid($"The node {fault}.");
        }

        // An id that was never heard may still be known as another name of a device that was.
        var node = site.Nodes.Find(id) ?? new LiveNode(id, site.Settings);

        // A device's presence may well be fitted under one of its ids, and its temperature under another.
        var twins = position is null ? [] : site.Nodes.TwinsOf(node);
        if (twins.Prepend(node).FirstOrDefault(other => other.Position is { } taken && taken != position) is { } fitted)
        {
            var who = fitted == node ? id : $"{id} is the same device as {fitted.Id}, which";
            return CommandResult.Conflict($"{who} is already fitted at {fitted.Position!.Id}. Remove it there first.");
        }

        return node.Room is { } other && other != room
            ? CommandResult.Conflict($"{id} is already fitted to {other}. Remove it there first.")
            : null;
    }

    /// <summary>Its bare numbers now mean something else, so its past is judged afresh from the last of them.</summary>
    private void SetUnit(LivePosition position, LiveNode node, TemperatureUnit? unit)
    {
        var changed = (unit ?? TemperatureUnit.Celsius) != (position.Unit ?? TemperatureUnit.Celsius);
        position.Unit = unit;
        if (changed && node is { UnitUnknown: true, BareTemperature: { } bare })
        {
            var measured = node.Probe.ReportedAt;
            node.Probe = new LiveProbe(site.Settings.Heat);
            node.Probe.Take(TemperatureUnits.ToCelsius(bare, unit), measured, heated: false);
            heat.Withdraw(position);
        }
    }

    private void LeaveZones(LiveNode node)
    {
        foreach (var zone in site.PresenceZonesOf(node).Where(zone => zone.PresenceSensors.Remove(node)))
        {
            site.Touch(zone);
        }
    }

    private void Announce(LiveNode node, string state, string message, string? position = null, string? room = null)
    {
        site.PlanEdition++;
        site.Outbox.SaveNow();
        var told = site.Outbox.Event(EventType.Fitting, message);
        site.Outbox.Tell(told with { Node = node.Id, Position = position, Zone = room, State = state });
    }
}
