using System.Text.RegularExpressions;
using FieldKit.Shared.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FieldKit.Shared.Documents;

/// <summary>Parses YAML, with anchors, aliases and merge keys, into nodes that know their lines.</summary>
internal sealed partial class YamlTree(string text, TreeLimits limits)
{
    private readonly Parser parser = new(new StringReader(text));
    private readonly Dictionary<AnchorName, (Node Node, long Values)> anchors = [];

    private int Line => (int)(parser.Current?.Start.Line ?? 1);

    /// <summary>False, with the error, when the text is not YAML. A broken limit throws.</summary>
    public static bool TryParse(string text, TreeLimits limits, out Node root, out InputError? error)
    {
        RefuseDeepBrackets(text, limits);

        // YAML forbids what Notepad's tab key and a paste from a web page put at the start of a line.
        var spaced = text.AsSpan().ContainsAny('\t', '\u00A0')
            ? Indentation().Replace(text, match => match.Value.Replace("\t", "  ").Replace('\u00A0', ' '))
            : text;
        var tree = new YamlTree(spaced, limits);
        (root, error) = (default, null);
        try
        {
            root = tree.ReadDocument();
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException or ArgumentException)
        {
            var (line, cause) = failure is YamlException yaml
                ? ((int)yaml.End.Line, $" ({yaml.Message.TrimEnd('.')})")
                : (tree.Line, "");
            error = new InputError(limits.Source, Math.Min(line, text.AsSpan().TrimEnd().Count('\n') + 1),
                $"it is not valid YAML{cause}; check the indentation, brackets and quotes here and just above");
        }

        return error is null;
    }

    // The scanner looks ahead through a whole run of opening brackets, in quadratic time, before it yields the first.
    private static void RefuseDeepBrackets(string text, TreeLimits limits)
    {
        if (DeepBrackets().Match(text) is { Success: true } run)
        {
            limits.CountValue(int.MaxValue, text.AsSpan(0, run.Index).Count('\n') + 1);
        }
    }

    private static Node ScalarOf(Scalar scalar, int line) => scalar switch
    {
        { Style: not ScalarStyle.Plain } or { Tag.IsEmpty: false } => Node.OfText(scalar.Value, line),
        { Value: "" or "~" or "null" or "Null" or "NULL" } => Node.Null(line),
        _ when bool.TryParse(scalar.Value, out var flag) => Node.OfFlag(flag, line, scalar.Value),
        _ =>
            NumberText.Plain(scalar.Value) is { } number
                ? Node.OfNumber(number, line, scalar.Value)
                : Node.OfText(scalar.Value, line),
    };

    [GeneratedRegex(@"^[ \t\u00A0]+|\u00A0(?<=^[ \t\u00A0-]{0,40}\w{1,40}:.)", RegexOptions.Multiline)]
    private static partial Regex Indentation();

    [GeneratedRegex(@"([\[{]\s*){300}")]
    private static partial Regex DeepBrackets();

    private Node ReadDocument()
    {
        parser.Consume<StreamStart>();
        var root = Node.Null(1);
        while (parser.TryConsume<DocumentStart>(out _))
        {
            var document = ReadValue("", 0);
            if (document.Kind != NodeKind.Null)
            {
                root = root.Kind == NodeKind.Null
                    ? document
                    : throw new InputException(
                        limits.Source, document.Line, "a second document starts here; remove the '---' above");
            }

            parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private Node ReadValue(string key, int depth)
    {
        var (line, before) = (Line, limits.Values);
        limits.CountValue(depth, line);
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var anchored))
            {
                throw new InputException(
                    limits.Source, line, $"no anchor {Spelling.Quote($"&{alias.Value}")} is complete before this alias");
            }

            limits.CountAlias(anchored.Values, line);
            return anchored.Node;
        }

        var start = parser.Consume<NodeEvent>();
        var node = start switch
        {
            Scalar scalar => ScalarOf(scalar, line),
            SequenceStart => ReadList(key, depth, line),
            _ => ReadMap(depth, line),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, limits.Values - before);
        }

        return node;
    }

    private Node ReadList(string key, int depth, int line)
    {
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue("", depth + 1));
            limits.CheckLength(key, items.Count, Line);
        }

        return Node.List([.. items], line);
    }

    private Node ReadMap(int depth, int line)
    {
        List<Member> members = [];
        List<Member> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadValue("", depth + 1);
            var value = ReadValue(key.Text, depth + 1);
            if (key.Text == "<<" && value.Kind is NodeKind.Map or NodeKind.List)
            {
                merged.AddRange(value.Members.Concat(value.Items.SelectMany(item => item.Members)));
            }
            else
            {
                members.Add(new Member(key.Text, key.Line, value));
            }
        }

        if (merged.Count > 0)
        {
            var given = members.Select(member => member.Key).ToHashSet();
            members.AddRange(merged.Where(member => given.Add(member.Key)));
        }

        return Node.Map([.. members], line);
    }
}
