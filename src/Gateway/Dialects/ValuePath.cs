using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace FieldKit.Gateway.Dialects;

/// <summary>A way into a payload: <c>a.b[0]["c d"]</c>, or <c>$</c> for all of it.</summary>
internal sealed partial class ValuePath
{
    private readonly (string? Key, int Index)[] _steps;

    private ValuePath((string? Key, int Index)[] steps) => _steps = steps;

    public static ValuePath Whole { get; } = new([]);

    /// <summary>Null when the text is no path.</summary>
    public static ValuePath? Parse(string text)
    {
        var rest = text.StartsWith('$') ? text[1..] : text.StartsWith('[') ? text : "." + text;
        var steps = Step().Matches(rest);
        if (steps.Sum(step => step.Length) != rest.Length)
        {
            return null;
        }

        return new ValuePath([.. steps.Select(step => step.Groups["key"].Success
            ? (step.Groups["key"].Value, 0)
            : ((string?)null, int.Parse(step.Groups["index"].ValueSpan, CultureInfo.InvariantCulture)))]);
    }

    /// <summary>The value, or the undefined element when the payload has none there.</summary>
    public JsonElement In(Message message)
    {
        var value = _steps.Length == 0 ? message.Bare : message.Json;
        foreach (var (key, index) in _steps)
        {
            value = key is not null ? value.At(key)
                : value.ValueKind == JsonValueKind.Array && index < value.GetArrayLength() ? value[index]
                : default;
        }

        return value;
    }

    [GeneratedRegex("""\G(\.(?<key>[^.\[\]]+)|\[(?<index>[0-9]{1,6})\]|\["(?<key>[^"]*)"\]|\['(?<key>[^']*)'\])""")]
    private static partial Regex Step();
}
