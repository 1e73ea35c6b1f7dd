using FieldKit.Gateway.Monitoring;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Replay;

/// <summary>Runs a log through the monitor on a virtual clock. It stops at the last row: the log's end is no failure.</summary>
internal static class LogReplay
{
    /// <summary>Tells each event with its time: the log's own seconds, or for a dated log those since its first row.</summary>
    public static void Run(Site plan, ReadingLog log, MonitorSettings settings, Action<double, MonitorEvent> tell)
    {
        var first = log.Rows[0].Seconds;
        var clock = new VirtualClock(DateTimeOffset.UnixEpoch.AddMilliseconds(Math.Round(first * 1000)));
        var monitor = new SiteMonitor(plan with { Schedule = null }, settings, clock);
        var untilDue = () => monitor.SecondsUntilDue;
        for (var next = 0; next < log.Rows.Count; next++)
        {
            var row = log.Rows[next];
            clock.RunUntil(row.Seconds - first, untilDue, Step);
            monitor.Observe(row.ToReading());
            if (next + 1 == log.Rows.Count || log.Rows[next + 1].Seconds > row.Seconds)
            {
                Step();
            }
        }

        void Step()
        {
            foreach (var change in monitor.Step().Events)
            {
                tell(Math.Round(clock.Seconds + (log.IsDated ? 0 : first), 3), change);
            }
        }
    }
}
