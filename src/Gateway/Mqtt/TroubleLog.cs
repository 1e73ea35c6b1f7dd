using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Mqtt;

/// <summary>Counts what goes wrong, and logs a few of each kind a minute, so that no sender can fill the log.</summary>
internal sealed partial class TroubleLog(MqttCounters counters, TimeProvider clock, ILogger log)
{
    public const int LinesPerMinute = 5;

    private const int MostCharacters = 200;

    /// <summary>The same line is not logged again for this long, so that one chatty topic hides no other.</summary>
    private static readonly TimeSpan Repeat = TimeSpan.FromHours(1);

    private readonly Dictionary<MqttCount, (long Since, int Lines)> _minutes = [];
    private readonly Dictionary<(string Subject, string Cause), long> _logged = [];

    /// <param name="kind">What is counted.</param>
    /// <param name="subject">The topic or the client. Never a payload, which may hold a secret.</param>
    /// <param name="cause">What was wrong.</param>
    public void Note(MqttCount kind, string subject, string cause)
    {
        counters.Add(kind);
        if (!IsWorthALine(kind, subject, cause))
        {
            return;
        }

        var level = kind is MqttCount.Unknown or MqttCount.Slowed ? LogLevel.Information : LogLevel.Warning;
        var (shownSubject, shownCause, total) = (Printable(subject), Printable(cause), counters[kind]);
        Write(log, level, kind, shownSubject, shownCause, total);
    }

    private bool IsWorthALine(MqttCount kind, string subject, string cause)
    {
        lock (_minutes)
        {
            if (!_minutes.TryGetValue(kind, out var minute) || clock.GetElapsedTime(minute.Since) >= TimeSpan.FromMinutes(1))
            {
                _minutes[kind] = minute = (clock.GetTimestamp(), 0);
                _logged.Where(line => clock.GetElapsedTime(line.Value) >= Repeat)
                    .ToList()
                    .ForEach(line => _logged.Remove(line.Key));
            }

            var worth = minute.Lines < LinesPerMinute && _logged.TryAdd((subject, cause), clock.GetTimestamp());
            _minutes[kind] = minute with { Lines = minute.Lines + (worth ? 1 : 0) };
            return worth;
        }
    }

    /// <summary>A sender's text cannot start a line of its own, or move the terminal's cursor.</summary>
    private static string Printable(string text) => Spelling.Printable(text[..Math.Min(text.Length, MostCharacters)]);

    [LoggerMessage("MQTT {Kind}: {Subject}: {Cause} ({Total} so far)")]
    private static partial void Write(ILogger log, LogLevel level, MqttCount kind, string subject, string cause, long total);
}
