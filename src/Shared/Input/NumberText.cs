using System.Globalization;
using System.Text.RegularExpressions;

namespace FieldKit.Shared.Input;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What a number's text comes to under each decimal mark; null where that reading is impossible.</summary>
internal readonly partial record struct NumberText(double? WithPoint, double? WithComma)
{
    private const int Longest = 64;

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    /// <summary>Such as 1,250, which is 1.25 or 1250.</summary>
    public bool IsAmbiguous => WithPoint is not null && WithComma is not null && WithPoint != WithComma;

    /// <summary>The decimal mark that this text proves its writer to use, if it does.</summary>
    public DecimalMark? Evidence => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    public static NumberText Of(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.Length is 0 or > Longest)
        {
            return default;
        }

        if (Plain(text) is { } plain)
        {
            var point = text.IndexOf('.');
            var mayBeGrouped = point >= 0 && text.Length - point == 4;
            return new(plain, point < 0 ? plain : mayBeGrouped ? Read(text.ToString(), ',', '.') : null);
        }

        var typed = text.ToString().Replace('\u2212', '-');
        return new(Read(typed, '.', ','), Read(typed, ',', '.'));
    }

    /// <summary>A finite number as programs write it.</summary>
    public static double? Plain(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>
    /// For formats that never group thousands, where a comma can only be the decimal mark of the writer's country.
    /// </summary>
    public static double? Ungrouped(ReadOnlySpan<char> text) => Plain(text) ?? Plain(text.ToString().Replace(',', '.'));

    /// <summary>The value under this mark, or under the other where only that one can read it.</summary>
    public double? With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint ?? WithComma : WithComma ?? WithPoint;

    private static double? Read(string text, char mark, char groupMark)
    {
        var end = text.IndexOf(mark);
        var (whole, fraction) = end < 0 ? (text, "") : (text[..end], "." + text[(end + 1)..]);
        if (Grouped().Match(whole) is { Success: true } match && match.Groups["mark"].Value is [var used] && used != mark)
        {
            whole = whole.Replace(used.ToString(), "");
        }

        return whole.Contains(groupMark) ? null : Plain(whole + fraction);
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[.,'\u2019 \u00A0\u202F\u2009])[0-9]{3}(\k<mark>[0-9]{3})*$")]
    private static partial Regex Grouped();
}
