using FieldKit.Gateway.Monitoring;

namespace FieldKit.Gateway.Heat;

/// <summary>
/// How fast a probe's believable temperatures rise. After a sudden fall, rises are measured from the level before
/// it, so that the way back up is no rise.
/// </summary>
internal sealed class Trend(HeatSettings settings)
{
    /// <summary>A minute, and the jitter of a node that reports once a minute.</summary>
    private const double MinuteWindow = 60.5;

    /// <summary>A fall of this much between two readings, or within a minute, is a dip.</summary>
    private const double DipDegrees = 3;
    private const double DipLastsSeconds = 600;

    /// <summary>More than the noise of a coarse probe.</summary>
    private const double RisingDegrees = 1.5;

    private readonly RecentLow _low = new();
    private readonly RecentLow _negatedHigh = new();
    private double _last = double.NaN;
    private double _lastMeasured;
    private double _lastAt;
    private double _floor;
    private double _floorUntil = Timeline.LongAgo;

    /// <summary>Degrees above the lowest of the last minute; for a slower node, its mean rate a minute.</summary>
    public double RiseInAMinute { get; private set; }

    /// <summary>Degrees above the lowest of the last few minutes, or above the reading before.</summary>
    public double Rise { get; private set; }

    public bool IsFast => RiseInAMinute >= settings.FastRise - 1e-9;

    public bool IsRising { get; private set; }

    /// <param name="value">The temperature.</param>
    /// <param name="at">When it was measured.</param>
    /// <param name="heated">Whether heat is about, so that a fall is cooling and no dip.</param>
    public void Add(double value, double at, bool heated)
    {
        var gap = at - _lastAt;
        var high = Math.Max(
            -_negatedHigh.Since(at - MinuteWindow),
            gap < DipLastsSeconds && !double.IsNaN(_last) ? _lastMeasured : value);
        if (heated)
        {
            _floorUntil = Timeline.LongAgo;
            _negatedHigh.Clear();
        }
        else if (high - value >= DipDegrees && at >= _floorUntil && high < settings.Hot)
        {
            (_floor, _floorUntil) = (high, at + DipLastsSeconds);
        }

        var level = at < _floorUntil ? Math.Max(value, _floor) : value;
        _floorUntil = value >= _floor ? Timeline.LongAgo : _floorUntil;
        var step = double.IsNaN(_last) ? 0 : level - _last;
        var lately = Math.Max(0, level - _low.Since(at - RecentLow.WindowSeconds));
        RiseInAMinute = Math.Max(0, gap > MinuteWindow ? step * Timeline.Minute / gap : level - _low.Since(at - MinuteWindow));
        Rise = Math.Max(lately, step);
        IsRising = lately >= RisingDegrees || step >= settings.FastRise / 2;
        _low.Add(at, level);
        _negatedHigh.Add(at, -value);
        (_last, _lastMeasured, _lastAt) = (level, value, at);
    }

    /// <summary>Forgets the rise so far, and measures further ones from the last reading.</summary>
    public void Settle()
    {
        _low.Clear();
        _negatedHigh.Clear();
        if (!double.IsNaN(_last))
        {
            _low.Add(_lastAt, _last);
        }

        (RiseInAMinute, Rise, IsRising) = (0, 0, false);
    }
}
