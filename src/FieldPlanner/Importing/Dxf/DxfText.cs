using System.Text.RegularExpressions;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>The words of a TEXT, MTEXT or ATTRIB without their formatting codes, and where they stand.</summary>
internal static partial class DxfText
{
    private const int Longest = 2000;

    /// <summary>Lines are parted by <c>\n</c>.</summary>
    public static string Of(DxfEntity entity)
    {
        // Long text comes in pieces of code 3 before the last of code 1.
        var multiline = entity.Type == "MTEXT";
        var text = string.Concat(
            entity.Pairs.Where(pair => pair.Code == 1 || (multiline && pair.Code == 3)).Select(pair => pair.Value));
        text = Unescaped(text[..Math.Min(text.Length, Longest)]);
        text = multiline ? Formatting().Replace(text, Plain) : text;
        return Symbol().Replace(text, SymbolOf).Trim();
    }

    /// <summary>A point just inside the lettering, whose anchor may lie on a wall.</summary>
    public static Point2 PlaceOf(DxfEntity entity)
    {
        if (entity.Type == "MTEXT")
        {
            return entity.Point(10);
        }

        var aligned = entity.Number(72) != 0 || entity.Number(entity.Type == "TEXT" ? 73 : 74) != 0;
        var anchor = aligned && entity.Text(11) is not null
            ? entity.Point(11)
            : entity.Point(10) + Frame.Turn(entity.Angle(50)).Apply(new Point2(1, 0.5) * entity.Number(40));
        return entity.Plane.Apply(anchor);
    }

    /// <summary>Older files write what their code page lacks as <c>\U+00FC</c>.</summary>
    public static string Unescaped(string text) =>
        text.Contains('\\')
            ? CodePoint().Replace(text, match => ((char)Convert.ToInt32(match.Groups[1].Value, 16)).ToString())
            : text;

    private static string SymbolOf(Match code) => code.Value.ToLowerInvariant() switch
    {
        "%%d" => "°",
        "%%p" => "±",
        "%%c" => "Ø",
        "%%%" => "%",
        _ => "",
    };

    private static string Plain(Match code) => code.Value switch
    {
        @"\P" or @"\N" or "^J" => "\n",
        @"\~" => " ",
        ['\\', '\\' or '{' or '}'] => code.Value[1..],
        ['\\', 'S', .. var stacked, ';'] => stacked.Replace('#', '/').Replace("^", "").Trim(),
        _ => "",
    };

    [GeneratedRegex(@"\\[ACcFfHQTWpS][^;]*;|\\[PNLlOoKk~\\{}]|[{}]|\^J")]
    private static partial Regex Formatting();

    [GeneratedRegex("%%[a-zA-Z%]")]
    private static partial Regex Symbol();

    [GeneratedRegex(@"\\U\+([0-9A-Fa-f]{4})")]
    private static partial Regex CodePoint();
}
