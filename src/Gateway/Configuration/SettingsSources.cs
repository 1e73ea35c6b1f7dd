using System.Text;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Configuration;

/// <summary>Lays a file, the environment and flags over the defaults, and remembers where each setting came from.</summary>
internal sealed class SettingsSources
{
    public const string VariablePrefix = "FIELDKIT_";

    private const string SectionMark = "__";

    private static readonly string[] PathKeys =
        ["data", "plan", "certificate", "key", "broker_ca", "broker_certificate", "broker_key"];

    private readonly GatewaySettings _settings = new();
    private readonly Dictionary<string, (string Source, int? Line)> _origins = [];
    private readonly ErrorList _errors = new("settings");

    /// <summary>Paths in the file are found from its own folder.</summary>
    public void AddFile(string path) => Add(path, errors =>
    {
        var top = Entry.Read(path, errors);
        return top.IsMap ? Node.Map([.. top.Node.Members.Select(member => Located(member, path))], top.Line) : top.Node;
    });

    /// <summary>Takes <c>FIELDKIT_REPORT</c> or <c>FIELDKIT_HEAT__HOT</c>. False when it names no setting.</summary>
    public bool AddVariable(string name, string value)
    {
        var keys = name[VariablePrefix.Length..].ToLowerInvariant().Split(SectionMark);
        var type = typeof(GatewaySettings);
        foreach (var key in keys)
        {
            if (!SettingsBinder.IsSection(type) || !SettingsBinder.KeysOf(type).TryGetValue(key, out var property))
            {
                return false;
            }

            type = property.PropertyType;
        }

        Add(name, errors => keys.Reverse().Aggregate(NodeOf(value, type, errors), (inner, key) => Node.Map((key, inner))));
        return true;
    }

    public void AddFlag(string flag, string key, Node value) => Add(flag, _ => Node.Map((key, value)));

    /// <exception cref="InputException">With everything that is wrong, each at the place that set it.</exception>
    public GatewaySettings Checked()
    {
        foreach (var (key, cause) in SettingsCheck.FaultsOf(_settings, _origins.ContainsKey))
        {
            var (source, line) = _origins.GetValueOrDefault(key, (key, null));
            _errors.Add(new InputError(source, line, cause));
        }

        _errors.ThrowIfAny();
        return _settings;
    }

    private static Member Located(Member member, string file) =>
        PathKeys.Contains(member.Key) && member.Value is { Kind: NodeKind.Text, Text.Length: > 0 } path
            ? member with { Value = Node.OfText(Path.Combine(Path.GetDirectoryName(file) ?? "", path.Text), path.Line) }
            : member;

    private static Node NodeOf(string value, Type setting, ErrorList errors)
    {
        var isList = SettingsBinder.IsList(setting);
        if ((isList || SettingsBinder.IsSection(setting)) && value.TrimStart() is ['[' or '{', ..])
        {
            return Entry.Parse(Encoding.UTF8.GetBytes(value), errors).Node;
        }

        return isList ? Node.List([.. value.Split(',').Select(item => Node.OfText(item.Trim()))]) : Node.OfText(value);
    }

    private void Add(string source, Func<ErrorList, Node> read)
    {
        try
        {
            var errors = new ErrorList(source);
            var top = read(errors);
            SettingsBinder.Fill(_settings, new Entry(top, "the settings", top.Line, errors));
            foreach (var member in top.Members)
            {
                _origins[member.Key] = (source, member.Line > 0 ? member.Line : null);
            }

            errors.ThrowIfAny();
        }
        catch (InputException refusal)
        {
            foreach (var error in refusal.Errors)
            {
                _errors.Add(error with { Line = error.Line > 0 ? error.Line : null });
            }
        }
    }
}
