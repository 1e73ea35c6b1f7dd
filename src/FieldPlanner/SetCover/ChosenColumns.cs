using System.Numerics;

namespace FieldKit.Planner.SetCover;

/// <summary>The chosen columns and what each would lose, packed so that vectors can find the one that loses least.</summary>
internal sealed class ChosenColumns
{
    private int[] slotOf = [];
    private int[] columns = [];
    private double[] losses = [];
    private double[] perCost = [];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Span => columns.AsSpan(0, Count);

    public bool Contains(int column) => slotOf[column] > 0;

    public bool ContainsAny(ReadOnlySpan<int> candidates)
    {
        foreach (var column in candidates)
        {
            if (Contains(column))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The weight of the rows that would fall short, or shorter, without this chosen column.</summary>
    public ref double Loss(int column) => ref losses[slotOf[column] - 1];

    public void Reset(int columnCount)
    {
        foreach (var column in Span)
        {
            slotOf[column] = 0;
        }

        Count = 0;
        if (slotOf.Length < columnCount)
        {
            slotOf = new int[Math.Max(columnCount, slotOf.Length * 2)];
        }
    }

    public void Add(int column, double inverseCost)
    {
        if (Count == columns.Length)
        {
            var capacity = Math.Max(16, Count * 2);
            Array.Resize(ref columns, capacity);
            Array.Resize(ref losses, capacity);
            Array.Resize(ref perCost, capacity);
        }

        (columns[Count], losses[Count], perCost[Count]) = (column, 0, inverseCost);
        slotOf[column] = ++Count;
    }

    public void Remove(int column)
    {
        Swap(slotOf[column] - 1, --Count);
        slotOf[column] = 0;
    }

    /// <summary>
    /// The column with the least loss for its cost; of equals, the one unchanged for longest. -1 if there is none.
    /// </summary>
    public int LeastMissed(ReadOnlySpan<long> changedAt, int spared)
    {
        var end = Count;
        if (spared >= 0 && Contains(spared))
        {
            Swap(slotOf[spared] - 1, --end);
        }

        var least = LeastRatio(end);
        var wanted = new Vector<double>(least);
        var best = -1;
        for (var start = 0; start < end; start += Vector<double>.Count)
        {
            var stop = Math.Min(end, start + Vector<double>.Count);
            if (stop < end && !Vector.EqualsAny(RatiosAt(start), wanted))
            {
                continue;
            }

            for (var slot = start; slot < stop; slot++)
            {
                if (losses[slot] * perCost[slot] == least && (best < 0 || changedAt[columns[slot]] < changedAt[best]))
                {
                    best = columns[slot];
                }
            }
        }

        return best;
    }

    private double LeastRatio(int end)
    {
        var lanes = new Vector<double>(double.PositiveInfinity);
        var slot = 0;
        for (; slot + Vector<double>.Count <= end; slot += Vector<double>.Count)
        {
            lanes = Vector.MinNative(lanes, RatiosAt(slot));
        }

        var least = double.PositiveInfinity;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            least = double.MinNative(least, lanes[lane]);
        }

        for (; slot < end; slot++)
        {
            least = double.MinNative(least, losses[slot] * perCost[slot]);
        }

        return least;
    }

    private Vector<double> RatiosAt(int slot) => new Vector<double>(losses, slot) * new Vector<double>(perCost, slot);

    private void Swap(int a, int b)
    {
        (columns[a], columns[b]) = (columns[b], columns[a]);
        (losses[a], losses[b]) = (losses[b], losses[a]);
        (perCost[a], perCost[b]) = (perCost[b], perCost[a]);
        (slotOf[columns[a]], slotOf[columns[b]]) = (a + 1, b + 1);
    }
}
