namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>Every node that is fitted or has been heard, and which of their ids name one device.</summary>
internal sealed class NodeRegistry(MonitorSettings settings)
{
    private const int MostAliases = 16;

    private readonly Dictionary<string, LiveNode> _nodes = [];
    private readonly Dictionary<string, List<LiveNode>> _byAlias = [];
    private int _sweepAt = settings.UnfittedNodes;

    public IReadOnlyCollection<LiveNode> All => _nodes.Values;

    /// <summary>Those whose view must be made again; a forgotten one is no longer known.</summary>
    public List<LiveNode> Changed { get; } = [];

    public LiveNode? Find(string id) => _nodes.GetValueOrDefault(id);

    public LiveNode Get(string id)
    {
        if (!_nodes.TryGetValue(id, out var node))
        {
            if (_nodes.Count >= _sweepAt)
            {
                ForgetTheQuietest();
            }

            _nodes[id] = node = new LiveNode(id, settings);
        }

        return node;
    }

    public void Touch(LiveNode node)
    {
        if (!node.Changed)
        {
            node.Changed = true;
            Changed.Add(node);
        }
    }

    /// <summary>Returns whether any of the aliases is new.</summary>
    public bool AddAliases(LiveNode node, IEnumerable<string> aliases)
    {
        var added = aliases.Except([node.Id, .. node.Aliases]).Take(MostAliases - node.Aliases.Count).ToList();
        node.Aliases = [.. node.Aliases, .. added];
        foreach (var alias in added)
        {
            _byAlias.TryAdd(alias, []);
            _byAlias[alias].Add(node);
        }

        return added.Count > 0;
    }

    public LiveNode? FittedTwinOf(LiveNode node) => TwinsOf(node).FirstOrDefault(twin => twin.Position is not null);

    /// <summary>The other nodes that are the same device.</summary>
    public IReadOnlyList<LiveNode> TwinsOf(LiveNode node)
    {
        if (node.Aliases.Count == 0 && (_byAlias.Count == 0 || !_byAlias.ContainsKey(node.Id)))
        {
            return [];
        }

        List<LiveNode> device = [node];
        for (var next = 0; next < device.Count; next++)
        {
            foreach (var name in device[next].Aliases.Append(device[next].Id))
            {
                var named = (_byAlias.GetValueOrDefault(name) ?? []).Append(Find(name)).OfType<LiveNode>();
                device.AddRange([.. named.Except(device)]);
            }
        }

        return device[1..];
    }

    /// <summary>Makes room for a tenth of the limit at once, so that a flood of new ids costs little for each.</summary>
    private void ForgetTheQuietest()
    {
        var unfitted = _nodes.Values.Where(node => !node.IsFitted).OrderBy(node => node.HeardAt).ToList();
        var fitted = _nodes.Count - unfitted.Count;
        var surplus = unfitted.Count < settings.UnfittedNodes ? 0 : unfitted.Count - (settings.UnfittedNodes * 9 / 10);
        foreach (var node in unfitted.Take(surplus))
        {
            _nodes.Remove(node.Id);
            foreach (var alias in node.Aliases.Where(alias => _byAlias[alias].Remove(node) && _byAlias[alias].Count == 0))
            {
                _byAlias.Remove(alias);
            }

            node.Known = false;
            Touch(node);
        }

        _sweepAt = fitted + settings.UnfittedNodes;
    }
}
