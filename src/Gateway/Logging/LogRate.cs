namespace FieldKit.Gateway.Logging;

/// <summary>A token bucket for each kind of log line, which spares the SD card. Thread-safe.</summary>
internal sealed class LogRate(TimeProvider clock)
{
    public const int Burst = 30;

    private readonly Lock _counting = new();
    private readonly Dictionary<(string Part, int Kind), (long At, double Tokens, long LeftOut)> _buckets = [];

    /// <summary>After a burst, one line of a kind passes in this time.</summary>
    public static TimeSpan Refill { get; } = TimeSpan.FromSeconds(10);

    /// <summary>When the line passes, also tells how many of its kind were left out since the last that did.</summary>
    public bool TryPass(string part, int kind, out long leftOut)
    {
        lock (_counting)
        {
            var now = clock.GetTimestamp();
            (var at, var tokens, leftOut) = _buckets.GetValueOrDefault((part, kind), (now, Burst, 0));
            tokens = Math.Min(Burst, tokens + clock.GetElapsedTime(at, now) / Refill);
            var passes = tokens >= 1;
            _buckets[(part, kind)] = passes ? (now, tokens - 1, 0) : (now, tokens, leftOut + 1);
            return passes;
        }
    }
}
