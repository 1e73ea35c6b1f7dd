using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Heat;

/// <summary>Marks the zones and positions that the alarms and warnings concern, and finds who must be awake for them.</summary>
internal sealed class HeatMarks(LiveSite site)
{
    private readonly HashSet<LiveZone> _zones = [];
    private readonly HashSet<LivePosition> _positions = [];
    private readonly Dictionary<LivePosition, List<LivePosition>> _near = [];

    public void OnNewPlan()
    {
        _zones.Clear();
        _near.Clear();
    }

    /// <summary>Returns the least that each position near heat must do.</summary>
    public Dictionary<LivePosition, Order> Renew(IEnumerable<Alarm> alarms, IEnumerable<HeatEvidence> warnings)
    {
        Unmark();
        var orders = new Dictionary<LivePosition, Order>();
        foreach (var alarm in alarms)
        {
            var source = site.FindPosition(alarm.Position);
            var zones = site.FindZones(alarm.Zones).ToList();
            Mark(
                HeatLevel.Alarm,
                new HeatEvidence(alarm.Position, alarm.Cause, alarm.Peak, alarm.Test),
                zones,
                alarm.Acknowledged);
            Rouse(
                orders,
                source is null ? zones.SelectMany(zone => zone.Positions) : Near(source),
                alarm.Cooled ? Order.Sense : Order.Hurry);
        }

        foreach (var warning in warnings)
        {
            var source = site.FindPosition(warning.Position)!;
            Mark(HeatLevel.Warning, warning, source.Surroundings, acknowledged: false);
            Rouse(orders, Near(source), Order.Hurry);
        }

        site.Outbox.Urgent = true;
        return orders;
    }

    private static void Rouse(Dictionary<LivePosition, Order> orders, IEnumerable<LivePosition> positions, Order order)
    {
        foreach (var position in positions)
        {
            orders[position] = orders.GetValueOrDefault(position) == Order.Hurry ? Order.Hurry : order;
        }
    }

    private List<LivePosition> Near(LivePosition source)
    {
        if (!_near.TryGetValue(source, out var near))
        {
            var inRange = site.Positions.Where(other => Neighbours.AreNear(source, other));
            _near[source] = near = [.. source.Surroundings.SelectMany(zone => zone.Positions).Union(inRange)];
        }

        return near;
    }

    private void Unmark()
    {
        foreach (var zone in _zones)
        {
            (zone.Heat, zone.HeatCause, zone.HeatIsTest, zone.Acknowledged) = (HeatLevel.Normal, null, false, false);
            site.Touch(zone);
        }

        foreach (var position in _positions)
        {
            position.Heat = HeatLevel.Normal;
            site.Touch(position);
        }

        foreach (var cooled in _near.Keys.Where(position => !_positions.Contains(position)).ToList())
        {
            _near.Remove(cooled);
        }

        _zones.Clear();
        _positions.Clear();
    }

    /// <summary>Alarms are marked before warnings, so the first evidence that a zone or position gets is its worst.</summary>
    private void Mark(HeatLevel level, HeatEvidence evidence, IReadOnlyList<LiveZone> zones, bool acknowledged)
    {
        if (site.FindPosition(evidence.Position) is { } position && _positions.Add(position))
        {
            position.Heat = level;
            site.Touch(position);
        }

        foreach (var zone in zones)
        {
            if (_zones.Add(zone))
            {
                (zone.Heat, zone.HeatCause, zone.HeatIsTest, zone.Acknowledged) = (level, evidence, evidence.Test, acknowledged);
                site.Touch(zone);
            }

            zone.HeatIsTest &= evidence.Test;
            zone.Acknowledged &= acknowledged || level != HeatLevel.Alarm;
        }
    }
}
