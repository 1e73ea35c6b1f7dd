using FieldKit.Shared.Schedules;

namespace FieldKit.Planner.Scheduling;

/// <summary>The schedule of one part, as shifts of its members.</summary>
internal sealed class Rota
{
    private readonly List<Shift> shifts = [];

    public Rota(params IEnumerable<Shift> shifts)
    {
        foreach (var shift in shifts)
        {
            Add(shift);
        }
    }

    public IReadOnlyList<Shift> Shifts => shifts;

    public int Slots { get; private set; }

    public void Add(Shift shift)
    {
        Slots += shift.Slots;
        if (shifts.Count > 0 && shifts[^1].Awake.AsSpan().SequenceEqual(shift.Awake))
        {
            shifts[^1] = shift with { Slots = shifts[^1].Slots + shift.Slots };
        }
        else if (shift.Slots > 0)
        {
            shifts.Add(shift);
        }
    }

    public IEnumerable<int[]> BySlot() => shifts.SelectMany(shift => Enumerable.Repeat(shift.Awake, shift.Slots));

    public Rota Cut(int slots)
    {
        var cut = new Rota();
        foreach (var shift in shifts.TakeWhile(_ => cut.Slots < slots))
        {
            cut.Add(shift with { Slots = Math.Min(shift.Slots, slots - cut.Slots) });
        }

        return cut;
    }

    /// <summary>
    /// The same shifts with few handovers: equal ones together, and each followed by the one most like it.
    /// Only for a part in which the order of slots does not matter.
    /// </summary>
    public Rota Smoothed(int[] from)
    {
        var left = shifts.GroupBy(shift => shift.Awake, IndexSetComparer.Instance)
            .Select(same => new Shift(same.Key, same.Sum(shift => shift.Slots)))
            .ToList();
        var smooth = new Rota();
        while (left.Count > 0)
        {
            const int MostCompared = 256;
            var awake = from.ToHashSet();
            var nearest = left.Take(MostCompared).MinBy(shift => shift.Awake.Length - 2 * shift.Awake.Count(awake.Contains));
            left.Remove(nearest);
            smooth.Add(nearest);
            from = nearest.Awake;
        }

        return smooth;
    }
}
