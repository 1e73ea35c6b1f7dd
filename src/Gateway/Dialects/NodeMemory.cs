namespace FieldKit.Gateway.Dialects;

/// <summary>What a dialect remembers of each node. Past its capacity, those not heard for longest are forgotten.</summary>
internal sealed class NodeMemory<T>(int capacity = 20_000)
    where T : class, new()
{
    private Dictionary<string, T> _recent = [];
    private Dictionary<string, T> _earlier = [];

    public IEnumerable<string> Nodes => _recent.Keys.Concat(_earlier.Keys);

    public T? Find(string node) => _recent.GetValueOrDefault(node) ?? _earlier.GetValueOrDefault(node);

    /// <summary>The node's entry, made if it has none.</summary>
    public T Of(string node)
    {
        if (_recent.TryGetValue(node, out var entry))
        {
            return entry;
        }

        _earlier.Remove(node, out entry);
        if (_recent.Count >= capacity)
        {
            (_earlier, _recent) = (_recent, []);
        }

        return _recent[node] = entry ?? new T();
    }
}
