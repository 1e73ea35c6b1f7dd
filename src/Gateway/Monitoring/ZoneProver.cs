using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Coverage;

namespace FieldKit.Gateway.Monitoring;

/// <summary>
/// Proves again the zones whose awake sensors changed. A loss is proven in the same step. In a very large zone a
/// gain may wait, which only understates its coverage, so that thousands of nodes starting cost a few proofs.
/// </summary>
internal sealed class ZoneProver(LiveSite site)
{
    private const int LargeZoneSensors = 200;
    private const double WaitSecondsPerSensor = 0.0005;

    private readonly List<LiveZone> _waiting = [];

    public event Action<LiveZone>? Proven;

    public double NextDue => _waiting.Count == 0 ? Timeline.Never : _waiting.Min(zone => zone.ProveAt);

    public void OnStateChanged(LivePosition position, PositionState before)
    {
        if (before == PositionState.Awake || position.Counts)
        {
            foreach (var zone in position.Zones)
            {
                var mayWait = position.Counts && zone.Positions.Count > LargeZoneSensors;
                Ask(zone, mayWait ? zone.ProvenAt + (zone.Positions.Count * WaitSecondsPerSensor) : Timeline.LongAgo);
            }
        }
    }

    public void OnNewPlan()
    {
        _waiting.Clear();
        foreach (var zone in site.Zones)
        {
            zone.ProveAt = Timeline.Never;
            Ask(zone, Timeline.LongAgo);
        }
    }

    public void Advance()
    {
        if (_waiting.Count == 0)
        {
            return;
        }

        var due = _waiting.FindAll(zone => zone.ProveAt <= site.Now);
        _waiting.RemoveAll(zone => zone.ProveAt <= site.Now);
        foreach (var zone in due)
        {
            var awake = zone.Watchers(position => position.Counts);
            if (zone.ProvenWith?.SequenceEqual(awake) != true)
            {
                (zone.Coverage, zone.ProvenWith) = (Survey(zone.Zone, awake), awake);
            }

            (zone.ProveAt, zone.ProvenAt) = (Timeline.Never, site.Now);
            site.Touch(zone);
            site.Outbox.Urgent = true;
            Proven?.Invoke(zone);
        }
    }

    private static ZoneCoverage Survey(Zone zone, List<Watcher> awake) =>
        awake.Count == 0 ? new ZoneCoverage(0, zone.K == 0 ? 1 : 0, 0) : Proof.Survey(zone, awake, zone.K);

    private void Ask(LiveZone zone, double time)
    {
        if (double.IsPositiveInfinity(zone.ProveAt))
        {
            _waiting.Add(zone);
        }

        zone.ProveAt = Math.Min(zone.ProveAt, time);
    }
}
