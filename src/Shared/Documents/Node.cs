using System.Globalization;

namespace FieldKit.Shared.Documents;

internal enum NodeKind : byte
{
    /// <summary>No such key; the default.</summary>
    Absent,
    Null,
    Flag,
    Number,
    Text,
    List,
    Map,
}

/// <summary>A key of a map, the line that it stands on, and its value.</summary>
internal readonly record struct Member(string Key, int Line, Node Value);

/// <summary>A value of a YAML or JSON document, with the line that it starts on.</summary>
internal readonly struct Node
{
    private readonly object? content;

    private Node(NodeKind kind, int line, double number, object? content) =>
        (Kind, Line, Number, this.content) = (kind, line, number, content);

    public NodeKind Kind { get; }

    public int Line { get; }

    public double Number { get; }

    /// <summary>A scalar as it was written, so that the id 1.10 is not 1.1.</summary>
    public string Text =>
        content as string ?? (Kind == NodeKind.Number ? (Number + 0.0).ToString(CultureInfo.InvariantCulture) : "");

    public Node[] Items => content as Node[] ?? [];

    public Member[] Members => content as Member[] ?? [];

    public static implicit operator Node(string? text) => text is null ? default : OfText(text);

    public static implicit operator Node(double? number) => number is null ? default : OfNumber(number.Value);

    public static implicit operator Node(bool? flag) => flag is null ? default : OfFlag(flag.Value);

    public static Node Null(int line = 0) => new(NodeKind.Null, line, 0, null);

    public static Node OfFlag(bool flag, int line = 0, string? written = null) =>
        new(NodeKind.Flag, line, flag ? 1 : 0, written ?? (flag ? "true" : "false"));

    public static Node OfNumber(double number, int line = 0, string? written = null) =>
        new(NodeKind.Number, line, number, written);

    public static Node OfText(string text, int line = 0) => new(NodeKind.Text, line, 0, text);

    public static Node List(Node[] items, int line = 0) => new(NodeKind.List, line, 0, items);

    public static Node Map(Member[] members, int line) => new(NodeKind.Map, line, 0, members);

    /// <summary>A map to be written, without its absent values.</summary>
    public static Node Map(params ReadOnlySpan<(string Key, Node Value)> members)
    {
        List<Member> present = new(members.Length);
        foreach (var (key, value) in members)
        {
            if (value.Kind != NodeKind.Absent)
            {
                present.Add(new Member(key, 0, value));
            }
        }

        return Map([.. present], 0);
    }

    public Node OrNull() => Kind == NodeKind.Absent ? Null() : this;
}
