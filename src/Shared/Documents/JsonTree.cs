using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Documents;

/// <summary>Parses JSON, with comments and trailing commas allowed, into nodes that know their lines.</summary>
internal ref struct JsonTree
{
    private readonly ReadOnlySpan<byte> utf8;
    private readonly TreeLimits limits;

    // Open containers share these two stacks, so that only finished ones allocate.
    private readonly List<Node> items = [];
    private readonly List<Member> members = [];
    private Utf8JsonReader reader;
    private int line = 1;
    private int counted;

    private JsonTree(ReadOnlySpan<byte> utf8, TreeLimits limits)
    {
        this.utf8 = utf8;
        this.limits = limits;
        reader = new Utf8JsonReader(
            utf8, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
    }

    /// <summary>False, with the error, when the text is not JSON. A broken limit throws.</summary>
    public static bool TryParse(ReadOnlySpan<byte> utf8, TreeLimits limits, out Node root, out InputError? error)
    {
        var tree = new JsonTree(utf8, limits);
        (root, error) = (default, null);
        try
        {
            tree.Advance();
            root = tree.ReadValue("", inList: false);
            tree.Advance();
        }
        catch (JsonException failure)
        {
            var cause = failure.Message.Split(" LineNumber:")[0].TrimEnd('.');
            error = new InputError(limits.Source, (int?)failure.LineNumber + 1,
                $"it is not valid JSON ({cause}); look for a missing comma, quote or bracket");
        }
        catch (InvalidOperationException)
        {
            error = new InputError(limits.Source, tree.line, "a \\u escape here is only half of a character");
        }

        return error is null;
    }

    private JsonTokenType Advance()
    {
        if (reader.Read())
        {
            var start = (int)reader.TokenStartIndex;
            line += utf8[counted..start].Count((byte)'\n');
            counted = start;
        }

        return reader.TokenType;
    }

    private Node ReadValue(string key, bool inList)
    {
        limits.CountValue(reader.CurrentDepth, line);
        return reader.TokenType switch
        {
            JsonTokenType.StartObject => ReadMap(),
            JsonTokenType.StartArray => ReadList(key),
            JsonTokenType.String => Node.OfText(reader.GetString()!, line),
            JsonTokenType.Number =>
                Node.OfNumber(reader.GetDouble(), line, inList ? null : Encoding.UTF8.GetString(reader.ValueSpan)),
            JsonTokenType.True or JsonTokenType.False => Node.OfFlag(reader.GetBoolean(), line),
            _ => Node.Null(line),
        };
    }

    private Node ReadList(string key)
    {
        var (first, startLine) = (items.Count, line);
        while (Advance() != JsonTokenType.EndArray)
        {
            items.Add(ReadValue("", inList: true));
            limits.CheckLength(key, items.Count - first, line);
        }

        return Node.List(Pop(items, first), startLine);
    }

    private Node ReadMap()
    {
        var (first, startLine) = (members.Count, line);
        while (Advance() != JsonTokenType.EndObject)
        {
            var (key, keyLine) = (reader.GetString()!, line);
            Advance();
            members.Add(new Member(key, keyLine, ReadValue(key, inList: false)));
        }

        return Node.Map(Pop(members, first), startLine);
    }

    private static T[] Pop<T>(List<T> stack, int first)
    {
        var top = CollectionsMarshal.AsSpan(stack)[first..].ToArray();
        stack.RemoveRange(first, top.Length);
        return top;
    }
}
