using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Healing.Simulation;

/// <summary>Holds the monitor to its three promises, by the truth about the nodes and a scene of its own.</summary>
internal sealed class Promises(Site plan, IReadOnlyList<ModelNode> nodes, MonitorSettings settings, double latency)
{
    private readonly Scene _scene = new(plan);
    private readonly Dictionary<(int Zone, int Nodes), bool> _proven = [];
    private readonly double[] _shortSince = new double[plan.Rooms.Length];
    private readonly HashSet<Zone> _wasShort = [];
    private List<Watcher>? _watchers;
    private double _disturbedAt;

    public int SleepOrders { get; private set; }

    public int Recoveries { get; private set; }

    /// <summary>The longest recovery, as a share of lost-after + check-in + one report.</summary>
    public double SlowestRecovery { get; private set; }

    /// <summary>A death, a lost message or a restart: recovery is timed from the last of them.</summary>
    public void Disturb(double now) => _disturbedAt = now;

    /// <summary>A death that is too recent to have been noticed is not held against the order.</summary>
    public void CheckSleepOrder(ModelNode sleeper, Snapshot snapshot, double now)
    {
        SleepOrders++;
        var others = Set(
            node => node != sleeper
                && node.SleepOrdersOnTheirWay == 0
                && (node.Senses || (!node.Alive && SensedLately(node, now))));
        foreach (var zone in _scene.ZonesSeenBy(Watchers[sleeper.Index]))
        {
            Require(
                snapshot.Zones[zone.Index].State == CoverageState.Ok,
                $"{sleeper.Id} was told to sleep and {zone.Id} is not ok",
                now);
            Require(Holds(zone, others, Watchers[sleeper.Index]), $"the order to {sleeper.Id} takes {zone.Id} below k", now);
        }
    }

    public void Check(Snapshot snapshot, double now)
    {
        var (lately, living, sensing) = (0, 0, 0);
        foreach (var node in nodes)
        {
            node.SensedAt = node.Senses ? now : node.SensedAt;
            lately |= SensedLately(node, now) ? 1 << node.Index : 0;
            living |= node.Alive ? 1 << node.Index : 0;
            sensing |= node.Senses ? 1 << node.Index : 0;
        }

        var promised = settings.LostAfter + settings.CheckIn + settings.Report;
        foreach (var zone in _scene.Zones)
        {
            var isOk = snapshot.Zones[zone.Index].State == CoverageState.Ok;
            if (isOk && !Holds(zone, lately))
            {
                Require(false, $"{zone.Id} is ok over a hole", now);
            }

            var waited = now - Math.Max(_disturbedAt, _shortSince[zone.Index]);
            if (!Holds(zone, living) || (isOk && Holds(zone, sensing)))
            {
                Recoveries += isOk && _wasShort.Remove(zone) ? 1 : 0;
                _shortSince[zone.Index] = double.PositiveInfinity;
                continue;
            }

            _wasShort.Add(zone);
            _shortSince[zone.Index] = Math.Min(_shortSince[zone.Index], now);
            SlowestRecovery = Math.Max(SlowestRecovery, waited / promised);
            Require(waited <= promised, $"{zone.Id} has not recovered after {waited:0} s", now);
        }
    }

    private List<Watcher> Watchers => _watchers ??= [.. plan.Positions.Select(_scene.Place)];

    private static void Require(bool kept, string broken, double now)
    {
        if (!kept)
        {
            throw new InvalidOperationException($"At {now:0} s {broken}.");
        }
    }

    /// <summary>A reading's age runs from its receipt, so its time on the way is added to the deadline.</summary>
    private bool SensedLately(ModelNode node, double now) => now - node.SensedAt <= settings.LostAfter + latency;

    private int Set(Func<ModelNode, bool> member) => nodes.Where(member).Sum(node => 1 << node.Index);

    private IEnumerable<Watcher> In(int set) => Watchers.Where((_, index) => (set >> index & 1) == 1);

    private bool Holds(Zone zone, int set, Watcher within) => Proof.Holds(zone, In(set), zone.K, within.Reach);

    private bool Holds(Zone zone, int set) =>
        _proven.TryGetValue((zone.Index, set), out var holds)
            ? holds
            : _proven[(zone.Index, set)] = Proof.Holds(zone, In(set), zone.K);
}
