namespace FieldKit.Planner.SetCover;

/// <summary>A growable list of indices that lives inside an array of its kind, so that an empty one costs nothing.</summary>
internal struct IndexList(ReadOnlySpan<int> initial)
{
    private int[]? items = initial.ToArray();
    private int count = initial.Length;

    public readonly ReadOnlySpan<int> Span => new(items, 0, count);

    public void Add(int index)
    {
        if (items is null || count == items.Length)
        {
            Array.Resize(ref items, Math.Max(4, count + (count / 2) + 1));
        }

        items[count++] = index;
    }
}
