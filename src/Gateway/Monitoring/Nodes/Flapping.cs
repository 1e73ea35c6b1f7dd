namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>Notices a node that keeps losing its connection.</summary>
internal sealed class Flapping(MonitorSettings settings)
{
    private const int DropsToFlap = 4;

    /// <summary>Drops belong together when they follow each other within two deadlines, or within this long.</summary>
    private const double CalmSeconds = 10;

    private int _drops;

    /// <summary>When its run of drops is over if no other comes.</summary>
    public double CalmAt { get; private set; } = Timeline.LongAgo;

    /// <summary>The client id under which another connection took its place.</summary>
    public string? SharedClientId { get; private set; }

    /// <summary>The fault that names it now.</summary>
    public string? ListedIn { get; set; }

    public bool IsAt(double now) => _drops >= DropsToFlap && now < CalmAt;

    public void Drop(double now, string? sharedClientId = null)
    {
        if (now >= CalmAt)
        {
            (_drops, SharedClientId) = (0, null);
        }

        _drops = Math.Min(_drops + 1, DropsToFlap);
        CalmAt = now + Math.Max(CalmSeconds, 2 * settings.LostAfter);
        SharedClientId = sharedClientId ?? SharedClientId;
    }
}
