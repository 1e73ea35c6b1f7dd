using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Commissioning;

/// <summary>Changes the plan while the monitor runs: a whole new one, a corrected position, or an accepted work order.</summary>
internal sealed class PlanChanges(
    LiveSite site, StateKeeper states, Fittings fittings, ScheduleFollower schedule, WorkOrders orders)
{
    public const string ScheduleFault = "schedule";

    /// <summary>There is a new layout, with new live zones.</summary>
    public event Action? Adopted;

    /// <summary>
    /// There is a new version of the plan. The argument tells whether the schedule is still to be made for it.
    /// </summary>
    public event Action<bool>? Changed;

    /// <summary>There is a version of the plan that has not been given out for keeping.</summary>
    public bool IsUnsaved { get; set; }

    public CommandResult Apply(CheckedPlan plan)
    {
        // The first plan finds a gateway with nothing to heal.
        var isFirst = site.Positions.Count == 0;
        Adopt(plan.Layout);
        if (plan.Schedule is null)
        {
            schedule.Drop("The new plan brings none.");
        }

        StartScheduleOf(plan);
        Announce(
            "A new plan is in force.",
            needsSchedule: plan.Schedule is null && (!isFirst || plan.ScheduleFault is not null));
        return CommandResult.Done with
        {
            Warnings = plan.ScheduleFault is { } fault ? [$"Its schedule is not used: {fault}"] : [],
        };
    }

    public void StartScheduleOf(CheckedPlan plan)
    {
        site.Faults.Set(ScheduleFault, plan.ScheduleFault is { } fault ? $"The plan's schedule is not used: {fault}" : null);
        if (plan.Schedule is { } given)
        {
            schedule.Start(given);
        }
    }

    public CommandResult Move(MovePosition command)
    {
        if (site.FindPosition(command.Position) is not { } position)
        {
            return CommandResult.NotFound("position", command.Position);
        }

        var at = command.At.RoundedToMillimetres();
        if (!(at.Length < 1e8))
        {
            return CommandResult.Invalid("A position is three numbers, in metres.");
        }

        // With no room given it stays in its own, if the point allows that.
        var (rooms, placed) = (new RoomFinder(site.Plan), position.Planned with { At = at });
        var (room, fault) = rooms.Find(placed with { Room = command.Room ?? placed.Room }, saidOutside: placed.Room is null);
        if (fault is not null && command.Room is null)
        {
            (room, fault) = rooms.Find(placed with { Room = null }, saidOutside: placed.Room is null);
        }

        if (fault is not null)
        {
            return CommandResult.Invalid($"It was not moved: {fault}.");
        }

        var built = site.AsBuilt();
        var watched = position.Zones.Select(zone => zone.Id).ToHashSet();
        var moved = built.Positions[position.Index] with { At = at, Room = room, Route = null };
        Adopt(site.Layout.With(built.Positions.SetItem(position.Index, moved)));
        Announce($"{position.Id} was corrected to {at}.", needsSchedule: true, position.Id);
        var holed = site.Zones.Where(zone =>
            (position.Zones.Contains(zone) || watched.Contains(zone.Id))
                && !zone.Holds(zone.Zone.K, other => !other.Planned.Failed));
        return CommandResult.Done with { Warnings = [.. holed.Select(zone => $"{zone.Id} now has a hole.")] };
    }

    public CommandResult GiveUp(GiveUpPosition command)
    {
        if (site.FindPosition(command.Position) is not { } position)
        {
            return CommandResult.NotFound("position", command.Position);
        }

        if (!position.Planned.Failed)
        {
            position.Planned = position.Planned with { Failed = true };
            site.PlanEdition++;
            states.Refresh(position);
            Announce($"{position.Id} was given up.", needsSchedule: true, position.Id);
        }

        return CommandResult.Done;
    }

    public CommandResult Accept(AcceptWorkOrder command)
    {
        if (orders.Find(command.WorkOrder) is not { } order)
        {
            return CommandResult.NotFound("work order", command.WorkOrder);
        }

        if (order.Closed is not null || order.Add.Count == 0 || order.Add.Any(added => site.FindPosition(added.Id) is not null))
        {
            return CommandResult.Conflict($"Work order {order.Id} has no positions to add.");
        }

        foreach (var position in orders.DownIn(order).Where(position => !order.Fit.Contains(position.Id)))
        {
            (position.Planned, position.Retired) = (position.Planned with { Failed = true }, true);
        }

        var built = site.AsBuilt();
        var added = order.Add.Select(
            place => new Position(place.Id, place.At) { Room = place.Room, Sensor = place.Sensor, Role = place.Role });
        Adopt(site.Layout.With(built.Positions.Concat(added)));
        foreach (var position in order.Add.Select(place => site.FindPosition(place.Id)!))
        {
            position.Down = position.Watcher is not null;
        }

        Announce($"The positions of work order {order.Id} were accepted.", needsSchedule: true);
        orders.Review();
        return CommandResult.Done;
    }

    /// <summary>Takes the layout, and settles which node is where.</summary>
    public void Adopt(Layout layout)
    {
        var before = site.Positions.ToDictionary(position => position, position => position.Planned);
        site.Adopt(layout);
        var wanted = site.Positions.ToDictionary(
            position => position,
            position => NodeFor(position, before.ContainsKey(position)));
        var claims = site.Positions
            .Where(position => wanted[position].Node is not null)
            .OrderByDescending(position => wanted[position].Claim)
            .DistinctBy(position => wanted[position].Node)
            .ToDictionary(position => position, position => wanted[position].Node!);
        foreach (var position in before.Keys.Where(position => claims.GetValueOrDefault(position) != position.Node?.Id))
        {
            fittings.Detach(position);
            position.Refitting = null;
        }

        foreach (var position in site.Positions)
        {
            position.Retired &= position.Planned.Failed;
            if (position.Node is null && claims.TryGetValue(position, out var node))
            {
                fittings.Attach(position, site.Nodes.Get(node));
            }

            states.Refresh(position);
        }

        foreach (var node in site.Nodes.All.Where(node => node.Room is not null).ToList())
        {
            node.Room = site.FindZone(node.Room)?.Id;
            states.Refresh(node);
        }

        Adopted?.Invoke();
    }

    /// <summary>A node that the plan newly names comes first, then the one that is there, then the default.</summary>
    private static (string? Node, int Claim) NodeFor(LivePosition position, bool remains)
    {
        var named = position.Planned.Node;
        if (named is not null && named != position.Id && named != position.Refitting?.Replaced)
        {
            return (named, 2);
        }

        var stays = position.Refitting is not null
            || (position.Node is not null && (named is not null || position.Commissioned));
        return remains && stays ? (position.Node?.Id, 1) : (named, 0);
    }

    private void Announce(string message, bool needsSchedule, string? position = null)
    {
        IsUnsaved = true;
        site.Outbox.SaveNow();
        site.Outbox.Tell(site.Outbox.Event(EventType.Plan, message) with { Position = position });
        Changed?.Invoke(needsSchedule);
    }
}
