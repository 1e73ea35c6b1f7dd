using System.Text.Json;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Documents;

/// <summary>
/// A place in a YAML or JSON document, read as the type that is expected there. What is absent or null gives null.
/// What is wrong gives null too, and is noted with its line, so that reading goes on and finds every error.
/// </summary>
internal readonly struct Entry(Node node, string name, int line, ErrorList errors)
{
    public Node Node => node;

    /// <summary>The key that it stands under.</summary>
    public string Name => name;

    public int Line => line;

    public ErrorList Errors => errors;

    /// <summary>Whether it has a value other than null.</summary>
    public bool Exists => node.Kind > NodeKind.Null;

    /// <summary>Whether the key is there with null as its value.</summary>
    public bool IsNull => node.Kind == NodeKind.Null;

    public bool IsMap => node.Kind == NodeKind.Map;

    public bool IsList => node.Kind == NodeKind.List;

    public Entry this[string key]
    {
        get
        {
            foreach (ref readonly var member in node.Members.AsSpan())
            {
                if (member.Key == key)
                {
                    return new Entry(member.Value, key, member.Line, errors);
                }
            }

            return new Entry(default, key, line, errors);
        }
    }

    public static Entry Read(string path, ErrorList errors) => Parse(InputFile.Read(path, TreeLimits.JsonMegabytes), errors);

    /// <summary>Throws if the text is neither YAML nor JSON, or is past a limit.</summary>
    public static Entry Parse(ReadOnlySpan<byte> bytes, ErrorList errors, Func<string, int>? longestList = null)
    {
        var root = Tree.Parse(bytes, errors.Source, longestList);
        return new Entry(root, "the document", root.Line, errors);
    }

    public void Fail(string cause) => errors.Add(line, cause);

    public Entry Required(string example = "")
    {
        if (!Exists)
        {
            Fail(example.Length == 0 ? $"'{name}' is missing" : $"'{name}' is missing; add it, as in {name}: {example}");
        }

        return this;
    }

    /// <summary>Notes every key that is not among these, with the nearest that is, and every key given twice.</summary>
    public Entry WithKeys(params ReadOnlySpan<string> known)
    {
        if (Exists && !IsMap)
        {
            Expected($"keys with values ({string.Join(", ", known)})");
        }

        Span<bool> seen = stackalloc bool[known.Length];
        foreach (var (key, keyLine, value) in node.Members)
        {
            var index = known.IndexOf(key);
            if (index < 0)
            {
                errors.Add(keyLine, $"unknown key {Spelling.Quote(key)}{Advice(key, value, known.ToArray())}");
                continue;
            }

            if (seen[index])
            {
                errors.Add(keyLine, $"'{key}' is given twice; remove one");
            }

            seen[index] = true;
        }

        return this;
    }

    /// <summary>The members of a map whose keys are the user's own; each one's key is its <see cref="Name"/>.</summary>
    public IReadOnlyList<Entry> Pairs()
    {
        if (Exists && !IsMap)
        {
            Expected("keys with values");
        }

        var (seen, pairs) = (new HashSet<string>(), new List<Entry>());
        foreach (var (key, keyLine, value) in node.Members)
        {
            if (seen.Add(key))
            {
                pairs.Add(new Entry(value, key, keyLine, errors));
            }
            else
            {
                errors.Add(keyLine, $"{Spelling.Quote(key)} is given twice; remove one");
            }
        }

        return pairs;
    }

    /// <summary>The items of a list. A single value counts as a list of one.</summary>
    public Entry[] Items()
    {
        if (!IsList)
        {
            return Exists ? [this] : [];
        }

        var items = new Entry[node.Items.Length];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = new Entry(node.Items[i], name, node.Items[i].Line, errors);
        }

        return items;
    }

    public string? Text()
    {
        if (IsMap || IsList)
        {
            Expected("text");
            return null;
        }

        return Exists ? node.Text : null;
    }

    public double? Number(double least = double.MinValue, double most = double.MaxValue)
    {
        var number = node.Kind == NodeKind.Number && double.IsFinite(node.Number) ? node.Number : TypedNumber();
        if (number < least || number > most)
        {
            Fail($"{Spelling.Quote(name)} is {number}; it must be {(number < least ? $"at least {least}" : $"at most {most}")}");
            return null;
        }

        return number;
    }

    public int? Integer(int least = int.MinValue, int most = int.MaxValue)
    {
        var number = Number(least, most);
        if (number is { } value && !double.IsInteger(value))
        {
            Expected("a whole number");
            return null;
        }

        return (int?)number;
    }

    public bool? Flag()
    {
        var flag = FlagText.Of(node.Text);
        if (flag is null && Exists)
        {
            Expected("true or false");
        }

        return flag;
    }

    /// <summary>A member of the enumeration, by its name in snake case.</summary>
    public T? Choice<T>()
        where T : struct, Enum
    {
        if (!Exists)
        {
            return null;
        }

        var choices = Enum.GetValues<T>().ToDictionary(value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
        if (choices.TryGetValue(node.Text.Trim().ToLowerInvariant(), out var choice))
        {
            return choice;
        }

        Expected($"one of {string.Join(", ", choices.Keys)}", Spelling.Suggestion(node.Text, choices.Keys));
        return null;
    }

    public void Expected(string what, string advice = "")
    {
        var found = node.Kind switch
        {
            NodeKind.List => $"a list of {node.Items.Length}",
            NodeKind.Map => "keys with values",
            NodeKind.Absent or NodeKind.Null => "empty",
            _ => Spelling.Quote(node.Text),
        };
        Fail($"{Spelling.Quote(name)} must be {what}, not {found}{advice}");
    }

    private static string Advice(string key, Node value, string[] known) => value.Kind switch
    {
        NodeKind.Null when key.Length > 0 && key.All(char.IsAsciiDigit) =>
            "; inside braces a comma ends the value, so write decimals with a point",
        NodeKind.Null when key.Contains(':') => "; put a space after the colon",
        _ => Spelling.Suggestion(key, known),
    };

    private double? TypedNumber()
    {
        var typed = NumberText.Of(node.Text);
        if (typed.IsAmbiguous && node.Text.Contains(','))
        {
            Fail($"{Spelling.Quote(name)} is {Spelling.Quote(node.Text)}, "
                + $"which could be {typed.WithComma} or {typed.WithPoint}; write one of these");
            return null;
        }

        if (!typed.IsNumber && Exists)
        {
            Expected("a finite number", Quantity.Split(node.Text).Unit is null ? "" : "; leave out the unit");
        }

        return typed.With(DecimalMark.Point);
    }
}
