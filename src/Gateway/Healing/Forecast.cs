using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using static System.FormattableString;

namespace FieldKit.Gateway.Healing;

/// <summary>
/// Keeps the date on which each zone will fall below k. It works a little in each step, as nothing waits for it.
/// </summary>
internal sealed class Forecast(LiveSite site, ScheduleFollower schedule)
{
    private const double WarnAheadSeconds = 30 * Timeline.Day;

    /// <summary>Sensors that the proofs of one step may hold between them, and the pause that each earns after it.</summary>
    private const int SensorsPerStep = 200;
    private const double PauseSecondsPerSensor = 0.00003;

    /// <summary>The time between rounds grows with the site, so that a large one spends no larger share on them.</summary>
    private const double RestSecondsPerPosition = 0.05;

    private readonly HashSet<LiveZone> _outdated = [];
    private readonly Queue<LiveZone> _round = [];
    private readonly Dictionary<string, double> _belowKAt = [];
    private readonly HashSet<string> _warned = [];
    private ZoneLife? _life;
    private bool _isMidRound;
    private double _restedAt;

    public double NextDue { get; private set; } = Timeline.Never;

    public Outlook View { get; private set; } = new([], []);

    /// <summary>With no zones it only renews the charges and dates that are shown.</summary>
    public void Outdate(IEnumerable<LiveZone> zones)
    {
        _outdated.UnionWith(zones);
        NextDue = Math.Min(NextDue, Math.Max(_restedAt, site.Now + Math.Min(1, site.Settings.Report)));
    }

    public void OutdateAll()
    {
        _outdated.Clear();
        _round.Clear();
        (_life, _isMidRound, _restedAt) = (null, false, site.Now);
        Outdate(site.Zones);
    }

    public void Advance()
    {
        if (site.Now < NextDue)
        {
            return;
        }

        if (!_isMidRound)
        {
            _outdated.Where(zone => zone.Zone.K > 0).ToList().ForEach(_round.Enqueue);
            _outdated.Clear();
        }

        var work = 0;
        while (work < SensorsPerStep && (_life ??= NextLife()) is { } life)
        {
            work += life.Zone.Positions.Count;
            if (life.Advance() is { } time)
            {
                (_belowKAt[life.Zone.Id], _life) = (time, null);
            }
        }

        if (work >= SensorsPerStep)
        {
            _restedAt = NextDue = site.Now + (work * PauseSecondsPerSensor);
            _isMidRound = true;
            return;
        }

        _isMidRound = false;
        _restedAt = site.Now + 1 + (site.Positions.Count * RestSecondsPerPosition);
        NextDue = _outdated.Count > 0 ? _restedAt : Timeline.Never;
        site.Zones.ToList().ForEach(Warn);
        Publish();
    }

    private static bool IsLiving(LivePosition position) =>
        !position.Down && !position.Planned.Failed && position.Node is not null;

    private bool IsReserve(LivePosition position) =>
        schedule.Slot is null && position.State == PositionState.Asleep && position.CanSleep;

    private double EmptyAt(LivePosition position)
    {
        var left = position.Battery.SecondsLeftAt(site.Now);
        return position.CanSleep ? schedule.AfterAwakeFor(position, left) : site.Now + left;
    }

    /// <summary>That of the round's next zone with a battery; null at the round's end.</summary>
    private ZoneLife? NextLife()
    {
        while (_round.TryDequeue(out var zone))
        {
            if (zone.Positions.Exists(position => position.Battery.Hours is not null))
            {
                var living = zone.Positions.Where(IsLiving).ToLookup(IsReserve);
                var reserves = living[true].ToDictionary(
                    position => position,
                    position => position.Battery.SecondsLeftAt(site.Now));
                return new ZoneLife(zone, site.Now, living[false].ToDictionary(position => position, EmptyAt), reserves);
            }

            _belowKAt.Remove(zone.Id);
        }

        return null;
    }

    private double BelowKAt(LiveZone zone) => _belowKAt.GetValueOrDefault(zone.Id, Timeline.Never);

    private void Warn(LiveZone zone)
    {
        var time = BelowKAt(zone);
        var isSoon = time > site.Now && time <= site.Now + WarnAheadSeconds;
        if (time > site.Now + (2 * WarnAheadSeconds))
        {
            _warned.Remove(zone.Id);
        }
        else if (isSoon && IsSettled(zone.Positions.FindAll(IsLiving)) && _warned.Add(zone.Id))
        {
            var message = Invariant($"At the present drain {zone.Id} falls below k on {site.Time.ToWall(time):yyyy-MM-dd}.");
            site.Outbox.Tell(site.Outbox.Event(EventType.Outlook, message) with { Zone = zone.Id });
        }
    }

    /// <summary>Until the nodes have reported, it is not known which of them can sleep.</summary>
    private static bool IsSettled(List<LivePosition> living) =>
        living.Exists(position => position.Commissioned)
        && living.TrueForAll(position => position.State != PositionState.Unseen || !position.Commissioned);

    private void Publish()
    {
        var batteries = site.Positions
            .Where(position => position.Battery.Hours is not null && IsLiving(position))
            .Select(position => new BatteryOutlook(
                position.Id,
                Math.Round(position.Battery.LevelAt(site.Now), 1),
                IsReserve(position) ? null : site.Time.ToWallIfKnown(EmptyAt(position))));
        var zones = site.Zones
            .Where(zone => zone.Zone.K > 0)
            .Select(zone => new ZoneOutlook(zone.Id, site.Time.ToWallIfKnown(BelowKAt(zone))));
        View = new Outlook(
            [.. batteries.OrderBy(battery => battery.EmptyAt ?? DateTimeOffset.MaxValue)],
            [.. zones.OrderBy(zone => zone.BelowKAt ?? DateTimeOffset.MaxValue)]);
        site.Outbox.Urgent = true;
    }
}
