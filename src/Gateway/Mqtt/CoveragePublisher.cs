using System.Text.Json;
using FieldKit.Gateway.Api;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Mqtt;

/// <summary>
/// Keeps the retained zones and summary in step with the monitor. It has no timer: when snapshots stop coming, what it
/// last published expires.
/// </summary>
internal sealed class CoveragePublisher(Topics topics, ZoneDiscovery? discovery, Action<Outgoing> send, TimeProvider clock)
{
    public const int ValidForSeconds = 15;

    /// <summary>A third of the validity, so that one lost message leaves no gap.</summary>
    private static readonly TimeSpan Repeat = TimeSpan.FromSeconds(ValidForSeconds / 3.0);

    /// <summary>A change of temperature alone waits this long after the zone's last message.</summary>
    private static readonly TimeSpan Settle = TimeSpan.FromSeconds(1);

    /// <summary>While the revision stands, the zones are compared no more often than this.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<string, (ZoneView Zone, long At)> _zones = [];
    private (Summary Summary, long At)? _summary;
    private (long Revision, long At, int Epoch)? _compared;

    /// <summary>A new <paramref name="epoch"/> means that the broker may have lost what it retained.</summary>
    public void Publish(Snapshot snapshot, int epoch)
    {
        var now = clock.GetTimestamp();
        var afresh = _compared?.Epoch != epoch;
        if (!afresh
            && _compared is var (revision, at, _)
            && revision == snapshot.Revision
            && clock.GetElapsedTime(at, now) < Glance)
        {
            return;
        }

        _compared = (snapshot.Revision, now, epoch);
        foreach (var zone in snapshot.Zones)
        {
            var known = _zones.TryGetValue(zone.Id, out var last) && !afresh;
            if (!known)
            {
                discovery?.Announce(zone.Id, snapshot.Plan.Rooms.FirstOrDefault(room => room.Id == zone.Id)?.Name).ForEach(send);
            }

            if (!known || IsDue(zone, last.Zone, clock.GetElapsedTime(last.At, now)))
            {
                _zones[zone.Id] = (zone, now);
                Send(topics.Zone(zone.Id), zone, snapshot);
            }
        }

        if (_zones.Count > snapshot.Zones.Count)
        {
            WithdrawAllBut(snapshot.Zones);
        }

        var summary = Summary.Of(snapshot);
        if (afresh || _summary is not var (sent, sentAt) || sent != summary || clock.GetElapsedTime(sentAt, now) >= Repeat)
        {
            _summary = (summary, now);
            Send(topics.Coverage, summary, snapshot);
        }
    }

    private static bool IsDue(ZoneView zone, ZoneView last, TimeSpan since) =>
        since >= Repeat || (zone != last && (since >= Settle || zone with { Temperature = last.Temperature } != last));

    private void WithdrawAllBut(IReadOnlyList<ZoneView> zones)
    {
        foreach (var id in _zones.Keys.Except(zones.Select(zone => zone.Id)).ToList())
        {
            _zones.Remove(id);
            send(new Outgoing(topics.Zone(id), "", Retain: true));
            discovery?.Withdraw(id).ForEach(send);
        }
    }

    private void Send<T>(string topic, T content, Snapshot snapshot)
    {
        // A large site sends thousands a second, so the two fields are added to the text and not to a parsed object.
        var fields = JsonSerializer.Serialize(content, ApiJson.Options).AsSpan(..^1);
        var message = $$"""{{fields}},"as_of":"{{ApiJson.Format(snapshot.AsOf)}}","valid_for_s":{{ValidForSeconds}}}""";
        send(new Outgoing(topic, message, Retain: true));
    }

    /// <summary>The counts are of the zones with k above 0.</summary>
    private sealed record Summary(
        long Revision, CoverageState State, HeatLevel Heat, int ZonesOk, int ZonesDegraded, int ZonesBlind)
    {
        public static Summary Of(Snapshot snapshot)
        {
            int Count(CoverageState state) => snapshot.Zones.Count(zone => zone.K > 0 && zone.State == state);
            var (ok, degraded, blind) = (Count(CoverageState.Ok), Count(CoverageState.Degraded), Count(CoverageState.Blind));
            return new Summary(snapshot.Revision, snapshot.State, snapshot.Heat, ok, degraded, blind);
        }
    }
}
