namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>Notices a node that keeps losing its connection.</summary>
internal sealed class Flapping(MonitorSettings settings)
{
    private const int DropsToFlap = 4;

    /// <summary>Drops belong together when they follow each other within two deadlines, or within this long.</summary>
    private const double CalmSeconds = 10;

    private int _drops;
    private string? _sharedClientId;
    private string? _listedIn;

    /// <summary>When its run of drops is over if no other comes.</summary>
    public double CalmAt { get; private set; } = Timeline.LongAgo;

    public bool IsAt(double now) => _drops >= DropsToFlap && now < CalmAt;

    /// <summary>The client id is given when another connection took its place under it.</summary>
    public void Drop(double now, string? sharedClientId = null)
    {
        if (now >= CalmAt)
        {
            (_drops, _sharedClientId) = (0, null);
        }

        _drops = Math.Min(_drops + 1, DropsToFlap);
        CalmAt = now + Math.Max(CalmSeconds, 2 * settings.LostAfter);
        _sharedClientId = sharedClientId ?? _sharedClientId;
    }

    /// <summary>
    /// Names the node in the one fault for its cause. An unfitted node of other firmware may be another site's.
    /// </summary>
    public void Show(LiveNode node, FaultBoard faults, double now)
    {
        var isOurs = node.IsFitted || !node.Pace.IsOwn || _sharedClientId is not null;
        var fault = !IsAt(now) || !isOurs ? null : _sharedClientId is null ? "flapping" : $"client-id:{_sharedClientId}";
        if (fault == _listedIn)
        {
            return;
        }

        if (_listedIn is not null)
        {
            faults.SetShared(_listedIn, node.Id, affected: false);
        }

        _listedIn = fault;
        if (fault is not null)
        {
            var cause = _sharedClientId is null
                ? "Nodes keep reconnecting, from a shared client id, a weak signal or poor power"
                : $"Two nodes share the client id '{_sharedClientId}' and push each other off";
            faults.SetShared(fault, node.Id, affected: true, cause);
        }
    }
}
