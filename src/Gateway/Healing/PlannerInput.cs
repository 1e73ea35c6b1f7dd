using System.Collections.Immutable;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Healing;

/// <summary>Puts the live site into a document for the planner.</summary>
internal static class PlannerInput
{
    /// <summary>Positions that wait for their first node are taken as there, so nothing is added in their place.</summary>
    public static Site ForRepair(LiveSite site) =>
        Edit(site, (live, position) => position with { Failed = position.Failed || (live.Down && live.Commissioned) });

    /// <summary>Its one slot tells who is awake now, so that the new schedule can start by changing few nodes.</summary>
    public static Site ForSchedule(LiveSite site, ScheduleFollower schedule)
    {
        bool CanServeASlot(LivePosition live) =>
            live.Commissioned && live.Battery.SecondsLeftAt(site.Now) >= schedule.SlotSeconds;

        var plan = Edit(site, (live, position) => position with
        {
            Failed = position.Failed || live.Down || (live.Watcher is not null && !CanServeASlot(live)),
            AlwaysOn = position.AlwaysOn || (live.Battery.Hours is not null && !live.CanSleep),
        });
        var awake = site.Positions
            .Where(live => live.Watcher is not null && live.State == PositionState.Awake && !plan.Positions[live.Index].Failed)
            .ToImmutableDictionary(live => live.Id, _ => ImmutableArray.Create(new SlotRange(0, 1)));
        return plan with { Duty = RulesFromNow(site, schedule), Schedule = new WakeSchedule(1, awake) };
    }

    /// <summary>The same site with another k for each zone.</summary>
    public static Site WithNeeds(Scene scene, Func<Zone, int> k)
    {
        var site = scene.Site;
        return site with
        {
            K = site.Terrain is null ? site.K : Math.Max(1, k(scene.FindZone(SiteTerrain.ZoneId)!)),
            Rooms = [.. site.Rooms.Select(room => room with { K = k(scene.FindZone(room.Id)!) })],
            Targets = [.. site.Targets.Select(target => target with { K = k(scene.FindZone(target.Id)!) })],
        };
    }

    /// <summary>The longest schedule is asked for, unless gaps are allowed: then what is left of the relaxed one.</summary>
    private static DutyRules RulesFromNow(LiveSite site, ScheduleFollower schedule)
    {
        var rules = site.Plan.Duty;
        if (!site.Settings.AllowGaps || rules is { MinCoveredSlots: null, MinCoveredZones: null })
        {
            return rules with { Slots = null, MinCoveredSlots = null, MinCoveredZones = null };
        }

        if (rules.Slots is not { } whole || schedule.Slot is not { } slot)
        {
            return rules;
        }

        var left = Math.Min(whole, schedule.Schedule!.Slots - slot);
        return rules with { Slots = left, MinCoveredSlots = (int?)(((long?)rules.MinCoveredSlots * left + whole - 1) / whole) };
    }

    private static Site Edit(LiveSite site, Func<LivePosition, Position, Position> edit)
    {
        var built = site.AsBuilt();
        return built with { Result = null, Positions = [.. site.Positions.Zip(built.Positions, edit)] };
    }
}
