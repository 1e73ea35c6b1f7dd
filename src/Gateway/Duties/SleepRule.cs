using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Coverage;

namespace FieldKit.Gateway.Duties;

/// <summary>A node may sleep only when the other steadily awake ones prove k, and stay connected, without it.</summary>
internal sealed class SleepRule(LiveSite site, ScheduleFollower schedule)
{
    public bool Allows(LivePosition sleeper)
    {
        if (sleeper.Node!.Flapping.IsAt(site.Now) || sleeper.Zones.Any(MustStayAsItIs))
        {
            return false;
        }

        var isConnected = RadioRoutes.Without(site, sleeper);
        return isConnected is not null && sleeper.Zones.All(zone =>
            schedule.AllowsGapIn(zone) || HoldsWithout(zone, sleeper, isConnected));
    }

    /// <summary>About what <see cref="Allows"/> costs, in tens of microseconds.</summary>
    public int WorkFor(LivePosition sleeper)
    {
        var proofs = sleeper.Zones.Sum(zone => 20 + (zone.Positions.Count / 200));
        var routes = site.Layout.Radio is null ? 0 : site.Positions.Count / 10;
        return 1 + proofs + routes;
    }

    /// <summary>The zone holds with it, so only what it reaches needs proving again.</summary>
    private static bool HoldsWithout(LiveZone zone, LivePosition sleeper, Func<LivePosition, bool> isConnected)
    {
        var reach = sleeper.Watcher!.Reach;
        var others = zone.Watchers(
            other => other != sleeper && other.Steady && other.Watcher!.Reaches(reach) && isConnected(other));
        return zone.Zone.K == 0 || Proof.Holds(zone.Zone, others, zone.Zone.K, within: reach);
    }

    /// <summary>Its handover is not complete, or it has had a failure that the planner could not answer.</summary>
    private bool MustStayAsItIs(LiveZone zone)
    {
        var plannerFailed = site.Faults.Has(Healer.PlannerFault);
        return zone.Positions.Exists(position =>
            (position.State == PositionState.Asleep && schedule.Wants(position) && !position.Node!.SleepsByItself)
            || (plannerFailed && position.Down));
    }
}
