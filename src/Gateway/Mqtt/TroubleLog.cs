namespace FieldKit.Gateway.Mqtt;

/// <summary>Counts what goes wrong, and logs a few of each kind a minute so that no sender can fill the log.</summary>
internal sealed partial class TroubleLog(MqttCounters counters, TimeProvider clock, ILogger log)
{
    public const int LinesPerMinute = 5;

    private const int MostCharacters = 200;

    private readonly Dictionary<MqttCount, (long Since, int Lines)> _minutes = [];

    /// <param name="kind">What is counted.</param>
    /// <param name="subject">The topic or the client. Never a payload, which may hold a secret.</param>
    /// <param name="cause">What was wrong.</param>
    public void Note(MqttCount kind, string subject, string cause)
    {
        counters.Add(kind);
        lock (_minutes)
        {
            if (!_minutes.TryGetValue(kind, out var minute) || clock.GetElapsedTime(minute.Since) >= TimeSpan.FromMinutes(1))
            {
                minute = (clock.GetTimestamp(), 0);
            }

            if (minute.Lines == LinesPerMinute)
            {
                return;
            }

            _minutes[kind] = minute with { Lines = minute.Lines + 1 };
        }

        var level = kind is MqttCount.Unknown or MqttCount.Slowed ? LogLevel.Information : LogLevel.Warning;
        var (shownSubject, shownCause, total) = (Printable(subject), Printable(cause), counters[kind]);
        Write(log, level, kind, shownSubject, shownCause, total);
    }

    /// <summary>A sender's text cannot start a line of its own, or move the terminal's cursor.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Take(MostCharacters).Select(character => char.IsControl(character) ? '?' : character));

    [LoggerMessage("MQTT {Kind}: {Subject}: {Cause} ({Total} so far)")]
    private static partial void Write(ILogger log, LogLevel level, MqttCount kind, string subject, string cause, long total);
}
