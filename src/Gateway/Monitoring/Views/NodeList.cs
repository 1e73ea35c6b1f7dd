using System.Collections;

namespace FieldKit.Gateway.Monitoring.Views;

/// <summary>The nodes with the warmed ones first, then the unfitted. Its first reader sorts it, not the monitor.</summary>
internal sealed class NodeList(IEnumerable<NodeView?> slots) : IReadOnlyList<NodeView>
{
    private List<NodeView>? _sorted;

    public int Count => Sorted.Count;

    private List<NodeView> Sorted => _sorted ??=
    [
        .. slots.OfType<NodeView>()
            .OrderByDescending(node => node.Rise)
            .ThenBy(node => node.Position is not null || node.Room is not null)
            .ThenBy(node => node.Id, StringComparer.Ordinal),
    ];

    public NodeView this[int index] => Sorted[index];

    public IEnumerator<NodeView> GetEnumerator() => Sorted.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
