using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using FieldKit.Gateway.Api;

namespace FieldKit.Gateway.Logging;

internal enum LogFormat
{
    Text,

    /// <summary>One object on each line, with the message's values as fields.</summary>
    Json,
}

/// <summary>One entry of the log. Whatever a node or a user wrote in it, it stays one line of bounded length.</summary>
internal sealed record LogLine(DateTimeOffset Time, LogLevel Level, string Part, string Message)
{
    private const int LongestText = 4_000;

    /// <summary>systemd sets this when it collects the output; it then takes a line's priority from a prefix.</summary>
    private static readonly bool GoesToJournal =
        Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null
            && Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not null;

    public IEnumerable<KeyValuePair<string, object?>> Fields { get; init; } = [];

    public Exception? Failure { get; init; }

    /// <summary>Lines of the same kind that the rate limit dropped before this one.</summary>
    public long LeftOut { get; init; }

    public string Format(LogFormat format)
    {
        var priority = Level switch
        {
            LogLevel.Critical => "<2>",
            LogLevel.Error => "<3>",
            LogLevel.Warning => "<4>",
            LogLevel.Information => "<6>",
            _ => "<7>",
        };
        return (GoesToJournal ? priority : "") + (format == LogFormat.Json ? AsJson() : AsText());
    }

    private static string Cut(string text) => text.Length > LongestText ? text[..LongestText] + "..." : text;

    private string AsText()
    {
        var text = Cut(Failure is null ? Message : $"{Message}: {Failure}")
            + (LeftOut > 0 ? $" ({LeftOut} like it left out)" : "");
        var line = $"{Part}: {string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character))}";
        return GoesToJournal
            ? line
            : $"{ApiJson.Format(Time)} {(Level == LogLevel.Information ? "info" : ApiJson.NameOf(Level))} {line}";
    }

    private string AsJson()
    {
        var entry = new JsonObject
        {
            ["time"] = ApiJson.Format(Time),
            ["level"] = ApiJson.NameOf(Level),
            ["part"] = Part,
            ["message"] = Cut(Message),
        };
        foreach (var (name, value) in Fields.Where(field => field is { Key: not "{OriginalFormat}", Value: not null }))
        {
            entry.TryAdd(JsonNamingPolicy.SnakeCaseLower.ConvertName(name), value switch
            {
                int or long => JsonValue.Create(Convert.ToInt64(value, CultureInfo.InvariantCulture)),
                double number when double.IsFinite(number) => JsonValue.Create(number),
                _ => JsonValue.Create(Cut(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")),
            });
        }

        if (Failure is not null)
        {
            entry["failure"] = Cut(Failure.ToString());
        }

        if (LeftOut > 0)
        {
            entry["left_out"] = LeftOut;
        }

        return entry.ToJsonString();
    }
}
