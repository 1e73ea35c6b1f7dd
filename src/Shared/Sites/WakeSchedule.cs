using System.Collections.Immutable;

namespace FieldKit.Shared.Sites;

/// <summary>The slots from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct SlotRange(int Start, int End);

/// <summary>Which positions are awake in which slots. Always-on sensors are listed too.</summary>
internal sealed record WakeSchedule(int Slots, ImmutableDictionary<string, ImmutableArray<SlotRange>> Awake)
{
    /// <summary>No schedule lasts longer; null when nothing limits it.</summary>
    public int? UpperBound { get; init; }

    /// <summary>Set by the gateway when the schedule takes effect.</summary>
    public DateTimeOffset? StartsAt { get; init; }

    public bool IsAwake(string position, int slot) =>
        Awake.TryGetValue(position, out var ranges) && ranges.Any(range => range.Start <= slot && slot < range.End);
}
