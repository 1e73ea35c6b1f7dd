using System.Collections.Concurrent;

namespace FieldKit.Gateway.Logging;

/// <summary>Writes the log from a thread of its own, at a bounded rate: a full pipe or a flood holds up nobody.</summary>
internal sealed class LogWriter : ILoggerFactory
{
    /// <summary>Lines that may wait for the output; more are dropped.</summary>
    private const int MostWaiting = 1_024;

    private readonly BlockingCollection<string> _lines = new(MostWaiting);
    private readonly LogFormat _format;
    private readonly LogLevel _least;
    private readonly TimeProvider _clock;
    private readonly LogRate _rate;
    private readonly Thread _thread;

    public LogWriter(TextWriter output, LogFormat format, LogLevel least, TimeProvider clock)
    {
        (_format, _least, _clock, _rate) = (format, least, clock, new LogRate(clock));
        _thread = new Thread(() => WriteAll(output)) { IsBackground = true, Name = "log" };
        _thread.Start();
    }

    public ILogger CreateLogger(string categoryName) => new Logger(this, categoryName, categoryName.Split('.') switch
    {
        // The host logs a failed start with its stack; the command tells it plainly.
        ["Microsoft", "Extensions", "Hosting", ..] => LogLevel.None,

        // The framework's lines about each request would show its query.
        ["Microsoft", ..] => LogLevel.Warning,
        _ => _least,
    });

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
        _lines.CompleteAdding();
        _thread.Join(TimeSpan.FromSeconds(1));
    }

    private void WriteAll(TextWriter output)
    {
        foreach (var line in _lines.GetConsumingEnumerable())
        {
            try
            {
                output.WriteLine(line);
            }
            catch (IOException)
            {
                // A log on a full disk must not end the monitoring.
            }
        }
    }

    private void Add(LogLine line)
    {
        try
        {
            _lines.TryAdd(line.Format(_format));
        }
        catch (InvalidOperationException)
        {
            // The log has been closed.
        }
    }

    private sealed class Logger(LogWriter writer, string part, LogLevel least) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel) && writer._rate.TryPass(part, eventId.Id, out var leftOut))
            {
                writer.Add(new LogLine(writer._clock.GetUtcNow(), logLevel, part, formatter(state, exception))
                {
                    Fields = state as IEnumerable<KeyValuePair<string, object?>> ?? [],
                    Failure = exception,
                    LeftOut = leftOut,
                });
            }
        }
    }
}
