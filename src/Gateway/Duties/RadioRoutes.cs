using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Radio;

namespace FieldKit.Gateway.Duties;

/// <summary>Keeps a route for every fitted node, sleepers included, where the plan has radio rules.</summary>
internal static class RadioRoutes
{
    /// <summary>Who would be connected if it slept; null if that would take a route from anybody.</summary>
    public static Func<LivePosition, bool>? Without(LiveSite site, LivePosition sleeper)
    {
        if (site.Layout.Radio is not { } network)
        {
            return _ => true;
        }

        // A relay that has never spoken may be a mute repeater or may be missing, so both must be safe.
        RadioReach? after = null;
        foreach (var trustMute in site.Positions.Any(IsMuteRelay) ? new[] { false, true } : [true])
        {
            bool IsOn(int index) => site.Positions[index].Steady || (trustMute && IsMuteRelay(site.Positions[index]));

            var before = network.Reach(index => IsOn(index) || index == sleeper.Index);
            var without = after = network.Reach(index => IsOn(index) && index != sleeper.Index);
            if (InUse(site).Any(index => !HasRoute(network, without, index) && HasRoute(network, before, index)))
            {
                return null;
            }
        }

        return position => after!.Reaches(position.Index);
    }

    /// <summary>The sleepers that would give a route back to a node that has lost its own.</summary>
    public static List<LivePosition> SleepersToBridge(LiveSite site)
    {
        if (site.Layout.Radio is not { } network || site.Positions.All(position => position.State != PositionState.Asleep))
        {
            return [];
        }

        bool IsOn(int index) => site.Positions[index].State == PositionState.Awake || IsMuteRelay(site.Positions[index]);

        var now = network.Reach(IsOn);
        var woken = network.Reach(index => IsOn(index) || site.Positions[index].State == PositionState.Asleep);
        var bridges = new HashSet<int>();
        foreach (var stranded in InUse(site).Where(index => !HasRoute(network, now, index)))
        {
            var hops = network.Neighbours(stranded).Where(hop => woken.Reaches(hop) && network.Forwards(hop));
            var shortest = hops.Select(hop => woken.Route(hop).Append(hop).ToList()).MinBy(route => route.Count);
            bridges.UnionWith(shortest ?? []);
        }

        return [.. bridges.Select(index => site.Positions[index]).Where(position => position.State == PositionState.Asleep)];
    }

    private static IEnumerable<int> InUse(LiveSite site) =>
        site.Positions
            .Where(position => position.Node is not null && !position.Planned.Failed)
            .Select(position => position.Index);

    private static bool IsMuteRelay(LivePosition position) =>
        position is { Watcher: null, State: PositionState.Unseen, Down: false, Planned.Failed: false };

    private static bool HasRoute(RadioNetwork network, RadioReach reach, int index) =>
        reach.Reaches(index)
        || network.HearsGateway(index)
        || network.Neighbours(index).Any(hop => reach.Reaches(hop) && network.Forwards(hop));
}
