namespace FieldKit.Gateway.Replay;

/// <summary>A clock that moves only when told to. Its wall time can be set apart from its monotonic time, as on a Pi.</summary>
internal sealed class VirtualClock(DateTimeOffset start) : TimeProvider
{
    private DateTimeOffset _start = start;
    private long _ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <summary>Monotonic, since it was made.</summary>
    public double Seconds => (double)_ticks / TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => _ticks;

    public override DateTimeOffset GetUtcNow() => _start.AddTicks(_ticks);

    public void MoveTo(double seconds) => _ticks = Math.Max(_ticks, (long)Math.Round(seconds * TimeSpan.TicksPerSecond));

    /// <summary>Moves by at least one tick, so that waiting for a deadline always reaches it.</summary>
    public void Advance(double seconds) => _ticks += Math.Max(1, (long)Math.Ceiling((seconds * TimeSpan.TicksPerSecond) - 0.01));

    public void StepWallClock(TimeSpan step) => _start += step;

    /// <summary>Steps at every moment that is due before that time, and then moves to it.</summary>
    public void RunUntil(double seconds, Func<double> untilDue, Action step)
    {
        for (var wait = untilDue(); Seconds + wait < seconds - 1e-6; wait = untilDue())
        {
            Advance(wait);
            step();
        }

        MoveTo(seconds);
    }
}
