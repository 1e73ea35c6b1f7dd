using System.Text;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Documents;

/// <summary>Writes nodes as JSON or YAML for people to read and compare: one room or position to a line.</summary>
internal sealed class TreeText
{
    /// <summary>A map or list with more values than this takes several lines.</summary>
    private const int MostInline = 16;

    private const int WrapColumn = 100;

    private readonly StringBuilder text = new();
    private readonly bool yaml;
    private int lineStart;

    private TreeText(bool yaml) => this.yaml = yaml;

    public static string Json(Node root)
    {
        var writer = new TreeText(yaml: false);
        writer.JsonBlock(root, 0);
        return writer.text.Append('\n').ToString();
    }

    /// <summary>Each comment stands above the top-level key that it is given for.</summary>
    public static string Yaml(Node root, IReadOnlyDictionary<string, string>? comments = null)
    {
        var writer = new TreeText(yaml: true);
        foreach (var member in root.Members)
        {
            if (comments?.GetValueOrDefault(member.Key) is { } comment)
            {
                writer.Comment(comment);
            }

            writer.NewLine(0);
            writer.YamlMember(member, 0);
        }

        return writer.text.Append('\n').ToString().TrimStart('\n');
    }

    private static bool TakesLines(Node node) => node.Kind switch
    {
        NodeKind.List =>
            node.Items is [{ Kind: NodeKind.Map }, ..] || (node.Items is [{ Kind: NodeKind.List }, ..] && IsLong(node)),
        NodeKind.Map => IsLong(node) || Array.Exists(node.Members, member => TakesLines(member.Value)),
        _ => false,
    };

    private static bool IsLong(Node node) => Values(node) > MostInline;

    private static int Values(Node node) => node.Kind switch
    {
        NodeKind.List => node.Items.Take(MostInline + 1).Sum(Values),
        NodeKind.Map => node.Members.Take(MostInline + 1).Sum(member => Values(member.Value)),
        _ => 1,
    };

    private void JsonBlock(Node node, int indent)
    {
        if (indent > 0 && !TakesLines(node))
        {
            Inline(node);
            return;
        }

        text.Append(node.Kind == NodeKind.Map ? '{' : '[');
        for (var i = 0; i < node.Members.Length + node.Items.Length; i++)
        {
            text.Append(i == 0 ? "" : ",");
            NewLine(indent + 2);
            if (node.Kind == NodeKind.List)
            {
                Inline(node.Items[i]);
                continue;
            }

            Key(node.Members[i].Key);
            text.Append(' ');

            // A map of many lists, such as a schedule's, gives each one line.
            if (node.Members.Length > 32)
            {
                Inline(node.Members[i].Value);
            }
            else
            {
                JsonBlock(node.Members[i].Value, indent + 2);
            }
        }

        NewLine(indent);
        text.Append(node.Kind == NodeKind.Map ? '}' : ']');
    }

    private void YamlMember(Member member, int indent)
    {
        Key(member.Key);
        var value = member.Value;
        if (!TakesLines(value) || value.Items is [{ Kind: NodeKind.List, Items.Length: <= 3 }, ..])
        {
            text.Append(' ');
            Inline(value, wrapIndent: indent + 2);
            return;
        }

        foreach (var inner in value.Members)
        {
            NewLine(indent + 2);
            YamlMember(inner, indent + 2);
        }

        foreach (var item in value.Items)
        {
            NewLine(indent + 2);
            text.Append("- ");
            YamlItem(item, indent + 4);
        }
    }

    private void YamlItem(Node item, int indent)
    {
        if (item.Kind != NodeKind.Map || !TakesLines(item))
        {
            Inline(item);
            return;
        }

        YamlMember(item.Members[0], indent);
        foreach (var member in item.Members.Skip(1))
        {
            NewLine(indent);
            YamlMember(member, indent);
        }
    }

    private void Inline(Node node, int? wrapIndent = null)
    {
        if (node.Kind is not (NodeKind.List or NodeKind.Map))
        {
            ScalarText.Append(text, node, yaml);
            return;
        }

        text.Append(node.Kind == NodeKind.Map ? '{' : '[');
        for (var i = 0; i < node.Members.Length + node.Items.Length; i++)
        {
            if (i > 0 && wrapIndent is { } indent && text.Length - lineStart > WrapColumn)
            {
                text.Append(',');
                NewLine(indent);
            }
            else if (i > 0)
            {
                text.Append(", ");
            }

            if (node.Kind == NodeKind.Map)
            {
                Key(node.Members[i].Key);
                text.Append(' ');
            }

            Inline(node.Kind == NodeKind.Map ? node.Members[i].Value : node.Items[i]);
        }

        text.Append(node.Kind == NodeKind.Map ? '}' : ']');
    }

    private void Key(string key)
    {
        ScalarText.Append(text, key, yaml);
        text.Append(':');
    }

    private void Comment(string comment)
    {
        text.Append('\n');
        foreach (var line in comment.ReplaceLineEndings("\n").Split('\n'))
        {
            NewLine(0);
            text.Append(("# " + Spelling.Printable(line)).TrimEnd());
        }
    }

    private void NewLine(int indent)
    {
        lineStart = text.Append('\n').Length;
        text.Append(' ', indent);
    }
}
