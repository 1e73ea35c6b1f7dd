using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Heat;

/// <summary>The alarms that stand. Each holds, across restarts too, until it has cooled and been acknowledged.</summary>
internal sealed class Alarms(LiveSite site)
{
    /// <summary>How far below hot a probe must be to have cooled.</summary>
    private const double CoolingDegrees = 5;

    private readonly Dictionary<string, Alarm> _alarms = [];
    private readonly Dictionary<string, double> _lastEvidenceAt = [];
    private readonly HashSet<string> _unshown = [];
    private IReadOnlyList<Alarm>? _views;
    private bool _changed;

    public IReadOnlyList<Alarm> Views => _views ??= [.. _alarms.Values.OrderBy(alarm => alarm.Since)];

    public bool IsBurning(string position) => _alarms.TryGetValue(position, out var alarm) && !alarm.Cooled;

    public void Restore(IEnumerable<Alarm> alarms)
    {
        foreach (var alarm in alarms)
        {
            Put(alarm with { Cooled = false, Test = false });
            _lastEvidenceAt[alarm.Position] = Timeline.LongAgo;
        }
    }

    public void Raise(LivePosition position, HeatEvidence evidence)
    {
        _lastEvidenceAt[position.Id] = site.Now;
        if (!_alarms.TryGetValue(position.Id, out var alarm))
        {
            _unshown.Add(position.Id);
            Put(new Alarm(position.Id, [.. position.Surroundings.Select(zone => zone.Id)], site.Time.Wall, evidence.Cause)
            {
                Peak = evidence.Temperature,
                Test = evidence.Test,
            });
        }
        else if (alarm.Cooled)
        {
            Put(alarm with { Cooled = false, Test = alarm.Test && evidence.Test });
        }
        else if (evidence.Temperature > alarm.Peak)
        {
            _alarms[position.Id] = alarm with { Peak = evidence.Temperature };
            _views = null;
        }
    }

    public CommandResult Acknowledge(string? zone)
    {
        if (zone is not null && site.FindZone(zone) is null)
        {
            return CommandResult.NotFound("zone", zone);
        }

        site.Faults.Clear(HeatWatch.HistoryFault);
        foreach (var alarm in Views.Where(alarm => !alarm.Acknowledged && (zone is null || alarm.Zones.Contains(zone))))
        {
            Put(alarm with { Acknowledged = true });
            var told = site.Outbox.Event(EventType.Acknowledgement, $"The alarm from {alarm.Position} was acknowledged.");
            site.Outbox.Tell(told with { Position = alarm.Position, Zone = zone });
        }

        return CommandResult.Done;
    }

    public void EndTests(Func<LivePosition?, bool> isOver)
    {
        foreach (var alarm in Views.Where(alarm => alarm.Test))
        {
            Put(alarm with { Test = false });
            if (isOver(site.FindPosition(alarm.Position)))
            {
                Remove(alarm);
            }
        }
    }

    /// <summary>Follows the cooling of each alarm, and returns whether any has changed since the last review.</summary>
    public bool Review(Func<LivePosition, bool> isWarned)
    {
        foreach (var alarm in Views)
        {
            var position = site.FindPosition(alarm.Position);
            var zones = position?.Surroundings.Select(zone => zone.Id).Where(zone => !alarm.Zones.Contains(zone)).ToList() ?? [];
            var cooled = HasCooled(alarm, position, isWarned);

            // However soon it cooled, an alarm is shown for a step before it goes.
            if (cooled && (alarm.Acknowledged || alarm.Test) && !_unshown.Contains(alarm.Position))
            {
                Remove(alarm);
            }
            else if (cooled != alarm.Cooled || zones.Count > 0)
            {
                Put(alarm with { Cooled = cooled, Zones = [.. alarm.Zones, .. zones] });
            }
        }

        var changed = _changed;
        _unshown.Clear();
        _changed = false;
        return changed;
    }

    /// <summary>By its own probe; if that is gone, by sensors that have since watched the whole of its room.</summary>
    private bool HasCooled(Alarm alarm, LivePosition? position, Func<LivePosition, bool> isWarned)
    {
        var since = _lastEvidenceAt[alarm.Position];
        bool IsCool(LivePosition sensor) =>
            !isWarned(sensor)
                && sensor.Node!.Probe.ReportedAt > since
                && sensor.Node.Probe.Temperature < site.Settings.Heat.Hot - CoolingDegrees;

        if (position is { Works: true, Node.Probe: { Fault: null, HasReported: true } })
        {
            return IsCool(position);
        }

        var zones = site.FindZone(position?.Planned.Room) is { } room ? [room] : site.FindZones(alarm.Zones);
        var isAbandoned = position is null || position.Planned.Failed;
        return zones.All(
            zone => (zone.Coverage.Depth > 0 || isAbandoned) && zone.Positions.Where(sensor => sensor.Counts).All(IsCool));
    }

    private void Put(Alarm alarm)
    {
        _alarms[alarm.Position] = alarm;
        Change();
    }

    private void Remove(Alarm alarm)
    {
        _alarms.Remove(alarm.Position);
        _lastEvidenceAt.Remove(alarm.Position);
        Change();
    }

    private void Change()
    {
        (_views, _changed) = (null, true);
        site.Outbox.SaveNow();
    }
}
