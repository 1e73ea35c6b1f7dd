namespace FieldKit.Planner.Scheduling;

/// <summary>
/// Slots that need no coverage, so that all may sleep: <paramref name="Count"/> in every <paramref name="Period"/>,
/// evenly.
/// </summary>
internal readonly record struct Rests(int Count, int Period)
{
    public static Rests None { get; } = new(0, 1);

    /// <summary>Those that cut the covered slots into the shortest runs. The last one falls just after the end.</summary>
    public static Rests Spread(int slots, int covered) => new(slots - covered + 1, slots + 1);

    public bool Includes(int slot) => Covered(slot + 1) == Covered(slot);

    /// <summary>How many of the first so many slots are not rests.</summary>
    public int Covered(int slots) => slots - (int)((long)slots * Count / Period);
}
