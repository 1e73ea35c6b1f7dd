namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>A token bucket that holds one second's worth. It refuses nothing: it says how long to wait.</summary>
internal sealed class RateLimit(int perSecond, TimeProvider clock)
{
    /// <summary>A packet costs one token, and one more for each of these.</summary>
    private const int BytesPerToken = 1024;

    /// <summary>A timer cannot keep shorter waits, so a small debt is carried.</summary>
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(10);

    private readonly Lock _lock = new();
    private double _tokens = perSecond;
    private long _filledAt = clock.GetTimestamp();

    public TimeSpan Take(int bytes)
    {
        lock (_lock)
        {
            var now = clock.GetTimestamp();
            _tokens = Math.Min(perSecond, _tokens + (clock.GetElapsedTime(_filledAt, now).TotalSeconds * perSecond));
            _tokens -= 1 + (bytes / BytesPerToken);
            _filledAt = now;
            var wait = TimeSpan.FromSeconds(-_tokens / perSecond);
            return wait >= ShortestWait ? wait : TimeSpan.Zero;
        }
    }
}
