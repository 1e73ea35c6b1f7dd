namespace FieldKit.Shared.Geometry;

/// <summary>A balanced tree of boxes over numbered items. Node n has the children 2n + 1 and 2n + 2.</summary>
internal sealed class BoxTree
{
    private const int MostInLeaf = 4;

    private readonly int[] items;
    private readonly (Box Bounds, int Start, int Count)[] nodes;
    private readonly Func<int, Box> boundsOf;

    public BoxTree(int count, Func<int, Box> boundsOf)
    {
        this.boundsOf = boundsOf;
        items = [.. Enumerable.Range(0, count)];
        var leaves = 1;
        while (leaves * MostInLeaf < count)
        {
            leaves *= 2;
        }

        nodes = new (Box, int, int)[2 * leaves - 1];
        if (count > 0)
        {
            Build(0, 0, count, [.. items.Select(boundsOf)], new double[count]);
        }
    }

    public int Count => items.Length;

    public Box BoundsOf(int node) => nodes[node].Bounds;

    public Box BoundsOfItem(int item) => boundsOf(item);

    public bool IsLeaf(int node) => nodes[node].Count <= MostInLeaf;

    public ReadOnlySpan<int> ItemsOf(int node) => items.AsSpan(nodes[node].Start, nodes[node].Count);

    /// <summary>The items whose boxes touch this one, in ascending order.</summary>
    public List<int> Touching(Box box)
    {
        var found = new List<int>();
        Collect(0, box, found);
        found.Sort();
        return found;
    }

    /// <summary>Adds the items whose boxes touch this one, in the tree's own order.</summary>
    public void Collect(in Box box, List<int> found) => Collect(0, box, found);

    private void Collect(int node, in Box box, List<int> found)
    {
        if (!nodes[node].Bounds.Touches(box))
        {
            return;
        }

        if (!IsLeaf(node))
        {
            Collect(2 * node + 1, box, found);
            Collect(2 * node + 2, box, found);
            return;
        }

        foreach (var item in ItemsOf(node))
        {
            if (boundsOf(item).Touches(box))
            {
                found.Add(item);
            }
        }
    }

    private void Build(int node, int start, int count, Box[] boxes, double[] keys)
    {
        var bounds = boxes[items[start]];
        for (var i = start + 1; i < start + count; i++)
        {
            bounds = bounds.Union(boxes[items[i]]);
        }

        nodes[node] = (bounds, start, count);
        if (IsLeaf(node))
        {
            return;
        }

        var axis = bounds.LongestAxis;
        for (var i = start; i < start + count; i++)
        {
            keys[i] = boxes[items[i]].Low[axis] + boxes[items[i]].High[axis];
        }

        Array.Sort(keys, items, start, count);
        Build(2 * node + 1, start, count / 2, boxes, keys);
        Build(2 * node + 2, start + count / 2, count - count / 2, boxes, keys);
    }
}
