namespace FieldKit.Planner.SetCover;

/// <summary>
/// Finds which sets of a family lie inside a given one. Each set is filed under its rarest member, so that only
/// sets filed under a member of the outer one need a test, and most tests end at their first member.
/// </summary>
internal sealed class Containment
{
    private readonly Func<int, ReadOnlySpan<int>> membersOf;
    private readonly IndexList[] filed;
    private readonly int[] markedBy;
    private readonly List<int> found = [];

    /// <summary>The family is the rows and the members their columns, or the other way round.</summary>
    public Containment(int sets, int members, Func<int, ReadOnlySpan<int>> membersOf, Func<int, ReadOnlySpan<int>> setsOf)
    {
        this.membersOf = membersOf;
        (filed, markedBy) = (new IndexList[members], new int[members]);
        var sizes = Enumerable.Range(0, members).Select(member => setsOf(member).Length).ToArray();
        for (var set = 0; set < sets; set++)
        {
            var rarest = -1;
            foreach (var member in membersOf(set))
            {
                rarest = rarest < 0 || sizes[member] < sizes[rarest] ? member : rarest;
            }

            if (rarest >= 0)
            {
                filed[rarest].Add(set);
            }
        }
    }

    public long Work { get; private set; }

    /// <summary>The other sets, not empty and not dropped, inside this one. The list lasts until the next call.</summary>
    public List<int> Inside(int outer, bool[] dropped)
    {
        found.Clear();
        var members = membersOf(outer);
        foreach (var member in members)
        {
            markedBy[member] = outer + 1;
        }

        foreach (var member in members)
        {
            foreach (var inner in filed[member].Span)
            {
                if (inner != outer && !dropped[inner] && AllMarked(membersOf(inner), outer + 1))
                {
                    found.Add(inner);
                }
            }

            Work += 2 + (8L * filed[member].Span.Length);
        }

        return found;
    }

    private bool AllMarked(ReadOnlySpan<int> members, int mark)
    {
        // Neighbours in space share most members, and differ soonest at the two ends.
        if (markedBy[members[^1]] != mark)
        {
            return false;
        }

        var count = 0;
        while (count < members.Length && markedBy[members[count]] == mark)
        {
            count++;
        }

        Work += count;
        return count == members.Length;
    }
}
