using FieldKit.Gateway.Monitoring;
using FieldKit.Shared.Coverage;

namespace FieldKit.Gateway.Healing;

/// <summary>
/// Plays a zone's batteries forward: when the sensors in use no longer prove k, sleepers take over, until none can.
/// It goes a proof at a time, so that a huge zone never holds up the monitor.
/// </summary>
internal sealed class ZoneLife
{
    /// <summary>After this many handovers all remaining sleepers are taken to wake, which errs early.</summary>
    private const int MostHandovers = 12;
    private const int HolesAtOnce = 8;

    private readonly Dictionary<LivePosition, double> _emptyAt;
    private readonly Dictionary<LivePosition, double> _reserves;
    private List<double> _times = [];
    private int _low;
    private int _high;
    private int _handovers;

    /// <param name="zone">A zone with k above 0.</param>
    /// <param name="now">The monitor's time.</param>
    /// <param name="emptyAt">Those that are in use, and when each runs out.</param>
    /// <param name="reserves">Those that sleep until they are needed, and how long each then lasts.</param>
    public ZoneLife(
        LiveZone zone, double now, Dictionary<LivePosition, double> emptyAt, Dictionary<LivePosition, double> reserves)
    {
        (Zone, _emptyAt, _reserves) = (zone, emptyAt, reserves);
        SearchFrom(now);
    }

    public LiveZone Zone { get; }

    /// <summary>Goes one proof further. Returns when the zone falls below k, once that is known.</summary>
    public double? Advance()
    {
        // Between handovers depth only falls, so the first time at which k fails is found by bisection.
        if (_low < _high)
        {
            var middle = (_low + _high) / 2;
            (_low, _high) = Proof.Holds(Zone.Zone, RunningAt(_times[middle]), Zone.Zone.K)
                ? (middle + 1, _high)
                : (_low, middle);
            return null;
        }

        var failsAt = _low < _times.Count ? _times[_low] : Timeline.Never;
        if (double.IsInfinity(failsAt) || _reserves.Count == 0)
        {
            return failsAt;
        }

        foreach (var position in TakingOverAt(failsAt))
        {
            _reserves.Remove(position, out var lasts);
            _emptyAt[position] = failsAt + lasts;
        }

        SearchFrom(failsAt);
        return null;
    }

    private void SearchFrom(double start)
    {
        _times = [start, .. _emptyAt.Values.Where(time => time > start && double.IsFinite(time)).Distinct().Order()];
        (_low, _high) = (0, _times.Count);
    }

    private List<Watcher> RunningAt(double time) =>
        [.. _emptyAt.Where(entry => entry.Value > time).Select(entry => entry.Key.Watcher!)];

    /// <summary>For each hole, the fullest sleeper that watches it.</summary>
    private List<LivePosition> TakingOverAt(double time)
    {
        var woken = new List<LivePosition>();
        var holes = ++_handovers > MostHandovers ? [] : Proof.Holes(Zone.Zone, RunningAt(time), Zone.Zone.K, HolesAtOnce);
        foreach (var hole in holes)
        {
            bool Watches(LivePosition position) => position.Watcher!.Covers(Zone.Zone, hole.At);

            if (!woken.Exists(Watches))
            {
                woken.AddRange(_reserves.Keys.Where(Watches).OrderByDescending(position => _reserves[position]).Take(1));
            }
        }

        return woken.Count > 0 ? woken : [.. _reserves.Keys];
    }
}
