using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Schedules;

/// <summary>Slots in a row in which the same sensors are awake.</summary>
/// <param name="Awake">Their indices, sorted.</param>
/// <param name="Slots">How many slots.</param>
internal readonly record struct Shift(int[] Awake, int Slots)
{
    /// <summary>Cuts a schedule wherever one of these positions wakes or sleeps. The indices are those of the list.</summary>
    public static List<Shift> AllOf(WakeSchedule schedule, IEnumerable<string> positions)
    {
        var changes = positions
            .SelectMany((id, index) => schedule.Awake.GetValueOrDefault(id, []).Select(range => (Index: index, Range: range)))
            .SelectMany(
                run => new[] { (Slot: run.Range.Start, Wakes: true, run.Index), (Slot: run.Range.End, Wakes: false, run.Index) })
            .Where(change => change.Slot < schedule.Slots)
            .Order();
        var (shifts, awake, start) = (new List<Shift>(), new SortedSet<int>(), 0);
        foreach (var (slot, wakes, index) in changes.Append((schedule.Slots, false, -1)))
        {
            if (slot > start)
            {
                shifts.Add(new Shift([.. awake], slot - start));
                start = slot;
            }

            _ = wakes ? awake.Add(index) : awake.Remove(index);
        }

        return shifts;
    }
}
