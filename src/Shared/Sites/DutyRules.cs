namespace FieldKit.Shared.Sites;

/// <summary>Rules for the wake schedule. Runs and lengths are in slots.</summary>
internal sealed record DutyRules
{
    public double SlotHours { get; init; } = 24;

    /// <summary>How long the schedule must last; null for as long as possible.</summary>
    public int? Slots { get; init; }

    public int? MaxAwakeRun { get; init; }

    /// <summary>The longest run of a sensor that covers something critical.</summary>
    public int? MaxCriticalRun { get; init; }

    /// <summary>Relaxation: everything is covered in at least this many slots.</summary>
    public int? MinCoveredSlots { get; init; }

    /// <summary>Relaxation: at least this many zones, always the same ones, have k.</summary>
    public int? MinCoveredZones { get; init; }
}
