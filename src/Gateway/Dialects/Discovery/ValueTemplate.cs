using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace FieldKit.Gateway.Dialects.Discovery;

/// <summary>The part of Jinja that discovery messages usually use: a path into the payload, and a few filters.</summary>
internal sealed partial class ValueTemplate(ValuePath path, IReadOnlyList<Func<double, double>> filters)
{
    private const int MostCharacters = 500;

    /// <summary>Null for a template that cannot be evaluated. No template at all gives the whole payload.</summary>
    public static ValueTemplate? Parse(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return new ValueTemplate(ValuePath.Whole, []);
        }

        if (text.Length > MostCharacters || Shape().Match(text) is not { Success: true } match
            || ValuePath.Parse("$" + match.Groups["path"].Value) is not { } path)
        {
            return null;
        }

        var filters = match.Groups["filter"].Captures.Select(filter => FilterOf(filter.Value.Replace(" ", ""))).ToList();
        return filters.Contains(null) ? null : new ValueTemplate(path, [.. filters.OfType<Func<double, double>>()]);
    }

    public JsonElement Evaluate(Message message)
    {
        var value = path.In(message);
        return filters.Count > 0 && value.AsNumber() is { } number
            ? JsonSerializer.SerializeToElement(filters.Aggregate(number, (result, filter) => filter(result)))
            : value;
    }

    /// <summary>The fallback of <c>default(0)</c> or <c>float(0)</c> is never used: nobody measured it.</summary>
    private static Func<double, double>? FilterOf(string filter) => filter.Split('(', ')') switch
    {
        ["float" or "default" or "d" or "is_defined", ..] => number => number,
        ["int", ..] => Math.Truncate,
        ["round"] or ["round", "", ""] => Math.Round,
        ["round", [>= '0' and <= '9'] digits, ""] =>
            number => Math.Round(number, int.Parse(digits, CultureInfo.InvariantCulture)),
        _ => null,
    };

    [GeneratedRegex("""
        ^\s*\{\{-?\s* (value | value_json (?<path> (\.\w+ | \[[0-9]+\] | \["[^"]*"\] | \['[^']*'\])* ))
        (\s*\|\s* (?<filter> \w+ (\s*\([^()]*\))? ))* \s*-?\}\}\s*$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Shape();
}
