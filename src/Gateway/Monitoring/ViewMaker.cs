using FieldKit.Gateway.Commissioning;
using FieldKit.Gateway.Heat;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Monitoring;

/// <summary>Makes the views of zones, positions and nodes. What is not known is null or unknown, never a default.</summary>
internal sealed class ViewMaker(LiveSite site)
{
    /// <summary>Heat is shown on any evidence, and its absence only where somebody is watching.</summary>
    public static HeatLevel HeatOf(HeatLevel evidence, int depth) =>
        evidence >= HeatLevel.Warning ? evidence : depth > 0 ? HeatLevel.Normal : HeatLevel.Unknown;

    public static ZoneView Of(LiveZone zone)
    {
        var (hottest, slowest) = (double.NegativeInfinity, 0.0);
        foreach (var position in zone.Positions)
        {
            if (position.Counts)
            {
                hottest = Math.Max(hottest, position.Node!.Probe.Temperature.GetValueOrDefault());
                slowest = Math.Max(slowest, position.Node.Pace.CountsFor);
            }
        }

        var coverage = zone.Coverage;
        return new ZoneView(zone.Id, zone.Zone.K)
        {
            Depth = coverage.Depth,
            Covered = Share(coverage.Covered),
            Watched = Share(coverage.Watched),
            State = LiveZone.StateOf(coverage.Depth, zone.Zone.K),
            Heat = HeatOf(zone.Heat, coverage.Depth),
            Temperature = slowest > 0 ? hottest : null,
            Occupied = Occupancy(zone),
            DetectWithinS = slowest > 0 ? Seconds(slowest) : null,
            Test = zone.HeatIsTest,
            Acknowledged = zone.Acknowledged,
        };
    }

    public PositionView Of(LivePosition position)
    {
        var (planned, node, battery) = (position.Planned, position.Node, position.Battery);
        return new PositionView(position.Id, planned.At, planned.Room, planned.Role, node?.Id, position.State)
        {
            Sensor = position.Watcher?.Type.Id,
            Fault = position.Fault,
            Temperature = position.State == PositionState.Faulty ? null : node?.Probe.Temperature,
            Battery = battery.Reported
                ?? (battery.Hours is null || !position.Commissioned ? null : Math.Round(battery.LevelAt(site.Now), 1)),
            Rssi = node?.Rssi,
            LastSeen = site.Time.ToWallIfKnown(node?.HeardAt ?? Timeline.LongAgo),
            Occupied = node?.Presence.Fresh,
            OccupiedSince = site.Time.ToWallIfKnown(node?.Presence.Since ?? Timeline.LongAgo),
            Heat = HeatOf(position.Heat, position.Counts ? 1 : 0),
            DetectWithinS = node is null ? null : Seconds(node.Pace.CountsFor),
            Commissioned = position.Commissioned,
            TestedAt = position.TestedAt,
            Failed = planned.Failed,
            CanSleep = position.CanSleep,
            DutyPending = node?.Orders.Pending == true,
            Warnings = node is null ? [] : NodeWarnings.Of(node, site),
        };
    }

    public NodeView Of(LiveNode node)
    {
        var probe = node.Probe;
        var isWarm = probe.Trend.Rise >= 1 && probe.Fault is null && site.Now < probe.ReportedAt + RecentLow.WindowSeconds;
        return new NodeView(node.Id, node.Position?.Id, node.Position?.State ?? node.State)
        {
            Room = node.Room,
            Temperature = probe.Fault is null ? probe.Temperature : null,
            Rise = isWarm ? Math.Round(probe.Trend.Rise, 2) : 0,
            Occupied = node.Presence.Fresh,
            OccupiedSince = site.Time.ToWallIfKnown(node.Presence.Since),
            Battery = node.Battery,
            Rssi = node.Rssi,
            LinkQuality = node.LinkQuality,
            LastSeen = site.Time.ToWallIfKnown(node.HeardAt),
            IntervalS = node.Pace.Interval is { } interval ? Seconds(interval) : null,
            DetectWithinS = Seconds(node.Pace.CountsFor),
            PresenceOnly = node.Presence.IsSensed && !probe.HasReported,
            UnitUnknown = node.UnitUnknown,
            Warnings = NodeWarnings.Of(node, site),
        };
    }

    private static bool? Occupancy(LiveZone zone)
    {
        bool? occupied = zone.PresenceSensors.Count > 0 ? false : null;
        foreach (var sensor in zone.PresenceSensors)
        {
            occupied |= sensor.Presence.Fresh;
        }

        return occupied;
    }

    /// <summary>Rounded down, so that a zone with a hole never shows as whole.</summary>
    private static double Share(double share) => Math.Floor(share * 1e4) / 1e4;

    private static double Seconds(double seconds) => Math.Ceiling(Math.Round(seconds * 100, 6)) / 100;
}
