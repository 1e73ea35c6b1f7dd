using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Replay;

/// <summary>Finds the node that a log means: by its own id or by its position's, in either of Unicode's forms.</summary>
internal sealed class NodeNames
{
    private readonly Dictionary<string, string?> _byName = [];
    private readonly Dictionary<string, string> _byKey = [];

    public NodeNames(Site plan)
    {
        var fitted = plan.Positions.Where(position => position.Node is not null).ToList();
        fitted.ForEach(position => Add(position.Id, position.Node!));
        fitted.ForEach(position => Add(position.Node!, position.Node!));
    }

    /// <summary>Null when the plan has no such node.</summary>
    public string? Find(string name)
    {
        if (!_byName.TryGetValue(name, out var node))
        {
            _byName[name] = node = _byKey.GetValueOrDefault(NameForms.KeyOf(name));
        }

        return node;
    }

    private void Add(string name, string node) => _byName[name] = _byKey[NameForms.KeyOf(name)] = node;
}
