using System.Globalization;
using System.Text.RegularExpressions;

namespace FieldKit.Shared.Input;

/// <summary>The order of day, month and year in a date such as 03/04/2026.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>What a date's text comes to with the day first and with the month first. Without an offset it is UTC.</summary>
internal readonly partial record struct TimeText(DateTimeOffset? DayFirst, DateTimeOffset? MonthFirst)
{
    private const DateTimeStyles Utc =
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;

    public bool IsAmbiguous => DayFirst is not null && MonthFirst is not null && DayFirst != MonthFirst;

    /// <summary>The order that this text proves its writer to use, if it does.</summary>
    public DateOrder? Evidence => (DayFirst, MonthFirst) switch
    {
        (not null, null) => DateOrder.Dmy,
        (null, not null) => DateOrder.Mdy,
        _ => null,
    };

    /// <summary>One date from an option or a query; refuses what is none or could be two.</summary>
    public static DateTimeOffset Parse(string text, string source) => Of(text) switch
    {
        { IsAmbiguous: true } =>
            throw new InputException(
                source, $"{Spelling.Quote(text)} could have the day or the month first; write it as 2026-04-03"),
        var time => time.With(DateOrder.Dmy)
            ?? throw new InputException(
                source, $"{Spelling.Quote(text)} is not a date; write it as 2026-04-03 or 2026-04-03T14:30:00Z"),
    };

    public static TimeText Of(string text)
    {
        if (text.Length > 80)
        {
            return default;
        }

        text = Tidied(text);
        if (YearLast().Match(text) is { Success: true } match)
        {
            var (first, second, clock) = (match.Groups["first"].Value, match.Groups["second"].Value, match.Groups["clock"].Value);
            var year = match.Groups["year"].Value is { Length: 2 } twoDigits ? "20" + twoDigits : match.Groups["year"].Value;
            var dayFirst = Read($"{year}-{second}-{first} {clock}");

            // No country writes the month first with dots.
            var dotted = match.Groups["mark"].Value == ".";
            return new(dayFirst, dotted && dayFirst is not null ? dayFirst : Read($"{year}-{first}-{second} {clock}"));
        }

        // The framework would fill a missing day or year from today's date.
        var time = WholeDate().IsMatch(text) ? Read(text) : null;
        return new(time, time);
    }

    /// <summary>Seconds in a time of day or a duration, such as 14:30, 2:30:05 PM or 26:00:00.5.</summary>
    public static double? ClockSeconds(string text)
    {
        if (Clock().Match(text.Trim()) is not { Success: true } match)
        {
            return null;
        }

        double Part(string name) => NumberText.Plain(match.Groups[name].Value.Replace(',', '.')) ?? 0;
        var half = match.Groups["half"].Value.ToUpperInvariant();
        var hours = half.Length == 0 ? Part("hours") : Part("hours") % 12 + (half == "P" ? 12 : 0);
        return hours * 3600 + Part("minutes") * 60 + Part("seconds");
    }

    public DateTimeOffset? With(DateOrder order) => order == DateOrder.Dmy ? DayFirst ?? MonthFirst : MonthFirst ?? DayFirst;

    private static DateTimeOffset? Read(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Utc, out var time) ? time : null;

    private static string Tidied(string text)
    {
        text = text.Trim().Replace('\u202F', ' ').Replace('\u00A0', ' ').Replace("UTC", "GMT").Replace(" at ", " ");
        text = Compact().Replace(text, "$1-$2-$3T$4:$5:$6");
        text = FractionComma().Replace(text, ".");
        return OrdinalEnding().Replace(text, "");
    }

    [GeneratedRegex(
        @"^(?<first>\d{1,2})(?<mark>[-/.]) ?(?<second>\d{1,2})\k<mark> ?(?<year>\d{4}|\d{2})(?:[,T ]+(?<clock>.*))?$")]
    private static partial Regex YearLast();

    [GeneratedRegex(
        @"^\d{4}[-/.年]\d{1,2}[-/.月]\d{1,2}|\d{1,2}[-. ]+[A-Za-z]{3,9}[-., ]+\d{2,4}(?![:\d])|[A-Za-z]{3,9}\.? +\d{1,2}\b.*\d{4}")]
    private static partial Regex WholeDate();

    [GeneratedRegex(@"^(\d{4})(\d\d)(\d\d)[T _](\d\d)(\d\d)(\d\d)")]
    private static partial Regex Compact();

    [GeneratedRegex(@"(?<=:\d\d),(?=\d)")]
    private static partial Regex FractionComma();

    [GeneratedRegex(@"(?<=\d)(st|nd|rd|th)\b")]
    private static partial Regex OrdinalEnding();

    [GeneratedRegex(@"^(?<hours>\d{1,5}):(?<minutes>[0-5]\d)(:(?<seconds>[0-5]\d([.,]\d+)?))?\s*((?<half>[AaPp])[Mm])?$")]
    private static partial Regex Clock();
}
