using System.Buffers;
using System.Globalization;

namespace FieldKit.Shared.Output;

/// <summary>Writes CSV (RFC 4180) in which a user's text stays text when a spreadsheet opens it.</summary>
internal sealed class CsvOutput(TextWriter writer)
{
    // Semicolons and tabs too, which separate cells where the comma is the decimal mark.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Cells may be text, numbers, flags, times or null.</summary>
    public void Row(params object?[] cells) => writer.Write(Line(cells));

    /// <summary>One row with its line ending, for a writer that must be awaited.</summary>
    public static string Line(params object?[] cells) => string.Join(',', cells.Select(Cell)) + "\n";

    private static string Cell(object? value) => value switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        DateTimeOffset time => time.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.FFFZ", CultureInfo.InvariantCulture),
        IFormattable number and not Enum => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Text(value.ToString() ?? ""),
    };

    private static string Text(string text)
    {
        var guarded = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        return guarded.AsSpan().ContainsAny(NeedQuotes) ? $"\"{guarded.Replace("\"", "\"\"")}\"" : guarded;
    }
}
