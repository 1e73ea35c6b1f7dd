using System.Collections.Immutable;

namespace FieldKit.Shared.Schedules;

/// <summary>What <see cref="ScheduleCheck"/> found.</summary>
/// <param name="Faults">Each rule that is broken, in words.</param>
/// <param name="CoveredSlots">The slots in which every zone has k.</param>
/// <param name="CoveredZones">The zones that have k in every slot.</param>
internal sealed record ScheduleVerdict(ImmutableArray<string> Faults, int CoveredSlots, int CoveredZones)
{
    public bool IsValid => Faults.IsEmpty;
}
