using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring.Saved;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring;

/// <summary>What the world must do after a step. Publish the snapshot before sending the duties.</summary>
internal sealed record MonitorOutput
{
    public static MonitorOutput Nothing { get; } = new();

    public IReadOnlyList<MonitorEvent> Events { get; init; } = [];

    public IReadOnlyList<Duty> Duties { get; init; } = [];

    /// <summary>Zones of which more than the temperature changed.</summary>
    public IReadOnlyList<ZoneView> ChangedZones { get; init; } = [];

    /// <summary>A new version of the plan, to keep before <see cref="State"/> and to start from next time.</summary>
    public Site? Plan { get; init; }

    /// <summary>To keep in place of the last one.</summary>
    public SavedState? State { get; init; }

    /// <summary>Work for <see cref="Replanner"/>, off the loop. No other comes until this one is answered.</summary>
    public PlannerRequest? Request { get; init; }
}
