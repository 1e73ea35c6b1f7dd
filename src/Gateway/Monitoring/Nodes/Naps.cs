namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>
/// Recognises firmware that deep-sleeps without saying so: it reports, goes offline, and returns on a steady beat.
/// </summary>
internal sealed class Naps
{
    /// <summary>How far two periods may differ and still be one beat.</summary>
    private const double Drift = 0.2;

    /// <summary>A node that drops and returns faster than this is flapping.</summary>
    private const double ShortestSeconds = 20;

    private double _onlineAt = Timeline.LongAgo;
    private double _lastPeriod;

    /// <summary>Its period from one waking to the next, once two in a row have agreed.</summary>
    public double? Period { get; private set; }

    /// <param name="now">When it came online.</param>
    /// <param name="readingAt">Its last reading.</param>
    /// <param name="offlineAt">When it last went offline.</param>
    public void OnOnline(double now, double readingAt, double offlineAt)
    {
        var period = now - _onlineAt;
        var napped = double.IsFinite(period) && period >= ShortestSeconds
            && readingAt >= _onlineAt && offlineAt >= readingAt && offlineAt - _onlineAt < period / 2;
        Period = napped && Math.Abs(period - _lastPeriod) <= Drift * period ? period : Period;
        (_onlineAt, _lastPeriod) = (now, napped ? period : 0);
    }

    /// <summary>One that is still reporting after a whole period sleeps no longer.</summary>
    public void OnReading(double now) => Period = now - _onlineAt > Period ? null : Period;
}
