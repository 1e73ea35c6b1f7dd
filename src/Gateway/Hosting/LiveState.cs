using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Hosting;

/// <summary>The monitor's latest snapshot, which any thread may take without a lock.</summary>
internal sealed class LiveState(Snapshot first, TimeProvider clock)
{
    private volatile Snapshot _snapshot = first;

    /// <summary>The monitor renews its snapshot every second; one older than this means that it has stalled.</summary>
    public static TimeSpan ValidFor { get; } = TimeSpan.FromSeconds(5);

    public Snapshot Snapshot
    {
        get => _snapshot;
        set => _snapshot = value;
    }

    public TimeSpan Age => clock.GetElapsedTime(_snapshot.Timestamp);

    public bool IsFresh(Snapshot snapshot) => clock.GetElapsedTime(snapshot.Timestamp) <= ValidFor;
}
