using FieldKit.Gateway.Monitoring;
using FieldKit.Shared.Coverage;

namespace FieldKit.Gateway.Healing;

/// <summary>Plays a zone's batteries forward: when the awake sensors no longer prove k, sleepers take over, until none can.</summary>
internal static class ZoneLife
{
    /// <summary>After this many handovers all remaining sleepers are taken to wake, which errs early.</summary>
    private const int MostHandovers = 12;
    private const int HolesAtOnce = 8;

    /// <param name="zone">A zone with k above 0.</param>
    /// <param name="now">The monitor's time.</param>
    /// <param name="emptyAt">Those that are in use, and when each runs out. It is used up.</param>
    /// <param name="reserves">Those that sleep until they are needed. It is used up.</param>
    public static double BelowKAt(LiveZone zone, double now, Dictionary<LivePosition, double> emptyAt, List<LivePosition> reserves)
    {
        var time = now;
        for (var handover = 0; ; handover++)
        {
            time = FirstFailure(zone, time, emptyAt);
            if (double.IsInfinity(time) || reserves.Count == 0)
            {
                return time;
            }

            var holes = Proof.Holes(zone.Zone, zone.Watchers(position => emptyAt.GetValueOrDefault(position) > time), zone.Zone.K, HolesAtOnce);
            var woken = new HashSet<LivePosition>();
            foreach (var hole in holes.Where(hole => !woken.Any(position => position.Watcher!.Covers(zone.Zone, hole.At))))
            {
                var able = reserves.Where(position => position.Watcher!.Covers(zone.Zone, hole.At));
                woken.UnionWith(able.OrderByDescending(position => position.Battery.SecondsLeftAt(now)).Take(1));
            }

            foreach (var position in woken.Count == 0 || handover >= MostHandovers ? [.. reserves] : woken)
            {
                emptyAt[position] = time + position.Battery.SecondsLeftAt(now);
                reserves.Remove(position);
            }
        }
    }

    /// <summary>The first time from then on at which those still running do not prove k. Depth only falls, so it bisects.</summary>
    private static double FirstFailure(LiveZone zone, double from, Dictionary<LivePosition, double> emptyAt)
    {
        List<double> times = [from, .. emptyAt.Values.Where(time => time > from && double.IsFinite(time)).Distinct().Order()];
        var (low, high) = (0, times.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            var holds = zone.Holds(zone.Zone.K, position => emptyAt.GetValueOrDefault(position) > times[middle]);
            (low, high) = holds ? (middle + 1, high) : (low, middle);
        }

        return low < times.Count ? times[low] : Timeline.Never;
    }
}
