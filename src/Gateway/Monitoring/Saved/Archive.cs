using System.Collections.Immutable;
using FieldKit.Gateway.Commissioning;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Heat;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring.Saved;

/// <summary>Turns the live state into a <see cref="SavedState"/>, and back.</summary>
internal sealed class Archive(LiveSite site, ScheduleFollower schedule, Alarms alarms, WorkOrders orders, WalkTest walkTest)
{
    /// <summary>A longer time between saving and starting is more likely a wrong clock than a long stop.</summary>
    private const double LongestStopSeconds = 30 * Timeline.Day;

    public SavedState Save() => new()
    {
        SavedAt = site.Time.Wall,
        Positions = [.. site.Positions.Select(Save)],
        Presence = site.Nodes.All.Where(node => node.Room is not null).ToDictionary(node => node.Id, node => node.Room!),
        Schedule = schedule.Schedule is { } running ? Save(running) : null,
        Alarms = alarms.Views,
        WorkOrders = orders.Views,
        LastWorkOrder = orders.LastNumber,
        WalkTest = walkTest.View,
    };

    /// <summary>The plan with the saved fittings in it. What the state has and the plan has not is passed over.</summary>
    public static Site Refit(Site plan, SavedState state)
    {
        var saved = state.Positions.ToDictionary(position => position.Id);
        return plan with
        {
            Schedule = null,
            Positions = [.. plan.Positions.Select(position => saved.GetValueOrDefault(position.Id) is { } kept
                ? position with { Node = kept.Node, Battery = kept.Battery, Failed = kept.Facts.HasFlag(PositionFacts.Failed) }
                : position)],
        };
    }

    public void Restore(SavedState state)
    {
        foreach (var saved in state.Positions)
        {
            if (site.FindPosition(saved.Id) is { } position)
            {
                Restore(position, saved);
            }
        }

        foreach (var (id, room) in state.Presence)
        {
            var node = site.Nodes.Get(id);
            node.Room = node.Position is null ? site.FindZone(room)?.Id : null;
        }

        if (state.Schedule is { } kept)
        {
            var stopped = (site.Time.Wall - state.SavedAt).TotalSeconds;
            var awake = kept.Awake.Where(entry => site.FindPosition(entry.Key) is not null).ToImmutableDictionary(
                entry => entry.Key,
                entry => entry.Value.Chunk(2).Select(pair => new SlotRange(pair[0], pair[^1])).ToImmutableArray());
            var elapsed = kept.ElapsedSeconds + (stopped is > 0 and < LongestStopSeconds ? stopped : 0);
            schedule.Resume(new WakeSchedule(kept.Slots, awake) { UpperBound = kept.UpperBound }, elapsed);
        }

        alarms.Restore(state.Alarms);
        orders.Restore(state.WorkOrders, state.LastWorkOrder);
        if (state.WalkTest is { } test)
        {
            walkTest.Restore(test);
        }
    }

    private void Restore(LivePosition position, SavedPosition saved)
    {
        position.Commissioned = saved.Facts.HasFlag(PositionFacts.Commissioned);
        position.Down = saved.Facts.HasFlag(PositionFacts.Down);
        position.Retired = saved.Facts.HasFlag(PositionFacts.Retired);
        (position.Refitting, position.Unit, position.Battery.Reported) = (saved.Refitting, saved.Unit, saved.ReportedBattery);
        position.TestedAt = saved.TestedAt;
        if (position.Node is { } node)
        {
            node.Orders.TakesDuties = saved.Facts.HasFlag(PositionFacts.TakesDuties);
            node.Presence.IsSensed = saved.Facts.HasFlag(PositionFacts.SensesPresence);
            site.Nodes.AddAliases(node, saved.Aliases ?? []);
        }
    }

    private SavedSchedule Save(WakeSchedule running)
    {
        static int[] Flat(IEnumerable<SlotRange> ranges) => [.. ranges.SelectMany(range => new[] { range.Start, range.End })];

        var awake = running.Awake.ToDictionary(entry => entry.Key, entry => Flat(entry.Value));
        return new SavedSchedule(running.Slots, schedule.Elapsed, awake) { UpperBound = running.UpperBound };
    }

    private SavedPosition Save(LivePosition position)
    {
        var node = position.Node;
        var facts = (position.Commissioned ? PositionFacts.Commissioned : 0)
            | (position.Down ? PositionFacts.Down : 0)
            | (position.Retired ? PositionFacts.Retired : 0)
            | (position.Planned.Failed ? PositionFacts.Failed : 0)
            | (node?.Orders.TakesDuties == true ? PositionFacts.TakesDuties : 0)
            | (node?.Presence.IsSensed == true ? PositionFacts.SensesPresence : 0);
        return new SavedPosition(position.Id, facts, Math.Round(position.Battery.LevelAt(site.Now), 4))
        {
            Node = node?.Id,
            Refitting = position.Refitting,
            Unit = position.Unit,
            TestedAt = position.TestedAt,
            ReportedBattery = position.Battery.Reported,
            Aliases = node is { Aliases.Count: > 0 } ? node.Aliases : null,
        };
    }
}
