using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Heat;

/// <summary>What the sensors around a position say about its heat.</summary>
internal static class Neighbours
{
    /// <summary>The other sensors of its zones whose own last temperature, just now, was hot or rising fast.</summary>
    public static List<LivePosition> Confirming(LivePosition position, double now) =>
    [
        .. position.Surroundings.SelectMany(zone => zone.Positions).Distinct().Where(other =>
            other != position
            && other.Node is { Probe: { IsPrimed: true, Fault: null } probe } node
            && now - probe.ReportedAt <= Math.Max(Timeline.Minute, node.Pace.CountsFor)
            && other.State != PositionState.Faulty),
    ];

    /// <summary>Whether an awake sensor near it in its room shows no heat, which speaks against a stuck hot value.</summary>
    public static bool OneStaysCool(LivePosition position) =>
        position.Surroundings.SelectMany(zone => zone.Positions).Any(other =>
            other != position
            && other.Planned.Room == position.Planned.Room
            && other.Planned.At.DistanceTo(position.Planned.At) <= 2 * (RangeOf(position) + RangeOf(other))
            && other is { Counts: true, Heat: HeatLevel.Normal, Node.Probe: { IsHot: false, Trend.IsRising: false } });

    /// <summary>Near enough for their ranges to meet, whatever walls are between.</summary>
    public static bool AreNear(LivePosition a, LivePosition b) =>
        a.Planned.At.DistanceTo(b.Planned.At) <= RangeOf(a) + RangeOf(b);

    private static double RangeOf(LivePosition position) => position.Watcher?.Type.Range ?? 0;
}
