namespace FieldKit.Gateway.Monitoring;

/// <summary>
/// The monitor's time: monotonic seconds since it started. The wall clock only labels what is shown and stored,
/// so a step of it expires nothing.
/// </summary>
internal sealed class Timeline
{
    public const double Never = double.PositiveInfinity;
    public const double LongAgo = double.NegativeInfinity;
    public const double Minute = 60;
    public const double Hour = 3600;
    public const double Day = 86_400;

    private readonly TimeProvider _clock;
    private readonly long _origin;

    public Timeline(TimeProvider clock)
    {
        _clock = clock;
        _origin = clock.GetTimestamp();
        Tick();
    }

    public double Now { get; private set; }

    public long Timestamp { get; private set; }

    public DateTimeOffset Wall { get; private set; }

    /// <summary>The wall time of second 0, which moves only when the wall clock is set.</summary>
    public DateTimeOffset WallOrigin => ToWall(0);

    public void Tick()
    {
        Timestamp = _clock.GetTimestamp();
        Now = FromTimestamp(Timestamp);
        Wall = _clock.GetUtcNow();
    }

    public double FromTimestamp(long timestamp) => (double)(timestamp - _origin) / _clock.TimestampFrequency;

    public DateTimeOffset ToWall(double seconds)
    {
        var ticks = Math.Round((seconds - Now) * TimeSpan.TicksPerSecond);
        var room = DateTimeOffset.MaxValue.UtcTicks - Wall.UtcTicks - TimeSpan.TicksPerDay;
        return Wall.AddTicks((long)Math.Clamp(ticks, TimeSpan.TicksPerDay - Wall.UtcTicks, room));
    }

    public DateTimeOffset? ToWallIfKnown(double seconds) => double.IsFinite(seconds) ? ToWall(seconds) : null;
}
