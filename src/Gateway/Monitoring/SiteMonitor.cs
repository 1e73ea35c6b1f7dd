using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Saved;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring;

/// <summary>The one state machine. It does no I/O, and belongs to one thread; only its snapshot is for others.</summary>
internal sealed class SiteMonitor(Site plan, MonitorSettings settings, TimeProvider clock, SavedState? saved = null)
{
    public Snapshot Snapshot { get; } = new() { Plan = plan, AsOf = clock.GetUtcNow() };

    /// <summary>How long until <see cref="Step"/> is due if nothing arrives; at most a second.</summary>
    public TimeSpan UntilNextStep => TimeSpan.FromSeconds(Math.Min(1, settings.Report));

    /// <summary>Tells it the last readings stored before a restart, oldest first, so that a resent one is known.</summary>
    public void Recall(IEnumerable<StoredReading> readings) => throw new NotImplementedException();

    /// <summary>Returns what to store; null for a repeat, and for what is no reading.</summary>
    public StoredReading? Observe(Observation observation) => throw new NotImplementedException();

    /// <summary>Acknowledge it only when the next step's plan and state are kept.</summary>
    public CommandResult Execute(MonitorCommand command) => throw new NotImplementedException();

    /// <summary>Call it after each batch of observations and commands, and when it is due.</summary>
    public MonitorOutput Step() => throw new NotImplementedException();

    /// <summary>The state as it is now, to keep when the gateway stops.</summary>
    public SavedState Save() => saved ?? new SavedState();
}
