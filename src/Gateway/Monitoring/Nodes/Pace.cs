namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>How often a node reports, and so how long its silence may last.</summary>
internal sealed class Pace(string node, MonitorSettings settings)
{
    /// <summary>One report may be missed, and the next be late.</summary>
    public const double IntervalsToDeadline = 2.5;
    private const int GapsToTrust = 3;

    /// <summary>What is assumed of each firmware until its own interval has been declared or seen.</summary>
    private static readonly (string Prefix, double Seconds)[] Firmware =
    [
        ("z2m:", Timeline.Hour), ("tasmota:", 300), ("esphome:", 60), ("shelly:", 12 * Timeline.Hour),
        ("ha:", Timeline.Hour), ("lorawan:", Timeline.Hour),
    ];

    private int _gaps;
    private double _longestToday;
    private double _longestYesterday;
    private double _dayEnds;
    private double _missed;
    private double _missedAt = Timeline.LongAgo;

    /// <summary>0 for a node of our protocol.</summary>
    public double Usual { get; } =
        Firmware.FirstOrDefault(entry => node.StartsWith(entry.Prefix, StringComparison.Ordinal)).Seconds;

    public double? Declared { get; set; }

    /// <summary>Other firmware sets its own pace; a node of our protocol is told how often to report.</summary>
    public bool IsOwn => Usual > 0 || Declared is not null;

    /// <summary>Null while it is only assumed.</summary>
    public double? Interval => this switch
    {
        { Declared: { } declared } => Math.Max(declared, Longest),
        { IsOwn: false } => settings.Report,
        _ => _gaps >= GapsToTrust ? Longest : null,
    };

    /// <summary>The silence after which it is lost.</summary>
    public double Deadline =>
        IsOwn ? Math.Max(settings.LostAfter, IntervalsToDeadline * (Interval ?? Math.Max(Usual, Longest))) : settings.LostAfter;

    /// <summary>How long a reading counts, which is the longest that a failure can go unnoticed.</summary>
    public double CountsFor => Math.Min(Deadline, settings.FreshFor);

    public bool IsTooSlow => IsOwn && Interval > settings.FreshFor;

    private double Longest => Math.Max(_longestToday, _longestYesterday);

    /// <summary>Learns from the time between two reports. One missed deadline is an outage; a second is its pace.</summary>
    public void Observe(double gap, double now)
    {
        if (!IsOwn)
        {
            return;
        }

        if (gap > Deadline)
        {
            var earlier = now - _missedAt < Timeline.Day + gap ? _missed : 0;
            (_missed, _missedAt) = (gap, now);
            gap = Math.Min(gap, earlier);
        }
        else if (Declared is not null && gap <= Declared * IntervalsToDeadline)
        {
            gap = 0;
        }

        if (now >= _dayEnds && (gap > 0 || Declared is not null))
        {
            (_longestYesterday, _longestToday, _dayEnds) = (_longestToday, 0, now + Timeline.Day);
        }

        _gaps += gap > 0 && _gaps < GapsToTrust ? 1 : 0;
        _longestToday = Math.Max(_longestToday, gap);
    }
}
