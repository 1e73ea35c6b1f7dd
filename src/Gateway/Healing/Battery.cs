using FieldKit.Gateway.Monitoring;

namespace FieldKit.Gateway.Healing;

/// <summary>
/// A position's charge in percent: the level that its node last changed to, less the awake time since. A cell that
/// says 100 until it is nearly empty is thus still counted down.
/// </summary>
internal sealed class Battery(double? hours, double level, double at)
{
    public const double LowPercent = 15;

    private double _level = level;
    private double _at = at;

    /// <summary>Awake on a full charge; null on mains power.</summary>
    public double? Hours { get; private set; } = hours;

    public double? Reported { get; set; }

    public bool Draining { get; private set; }

    public double LevelAt(double now) =>
        Draining && Hours is { } full ? Math.Max(0, _level - (100 * (now - _at) / (full * Timeline.Hour))) : _level;

    /// <summary>Seconds that it can still be awake.</summary>
    public double SecondsLeftAt(double now) => Hours is { } full ? full * Timeline.Hour * LevelAt(now) / 100 : Timeline.Never;

    public bool IsLowAt(double now) => Hours is not null && LevelAt(now) <= LowPercent;

    public void Drain(bool draining, double now)
    {
        (_level, _at) = (LevelAt(now), now);
        Draining = draining;
    }

    public void Resize(double? hours, double now)
    {
        Drain(Draining, now);
        Hours = hours;
    }

    /// <summary>Returns whether the report was news.</summary>
    public bool Report(double percent, double now)
    {
        if (percent == Reported)
        {
            return false;
        }

        (Reported, _level, _at) = (percent, percent, now);
        return true;
    }
}
