using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring;

namespace FieldKit.Gateway.Demo;

/// <summary>Tells in the terminal what the gateway does, from its event log.</summary>
internal sealed class Narrator(EventLog events, TextWriter output, TimeProvider clock)
{
    private const int EventsAtOnce = 100;

    private readonly long _started = clock.GetTimestamp();
    private long _told;

    /// <summary>Passes over what has happened so far, such as every node's first report.</summary>
    public void Skip() => _told = events.LastId;

    public async Task CatchUpAsync()
    {
        while (await events.AfterAsync(_told, EventsAtOnce) is [.., var last] batch)
        {
            foreach (var entry in batch)
            {
                await output.WriteLineAsync(
                    $"  {clock.GetElapsedTime(_started).TotalSeconds,5:0.0} s  {Mark(entry)} {entry.Message}");
            }

            _told = last.Id;
        }
    }

    private static char Mark(MonitorEvent entry) =>
        entry.State is "lost" or "faulty" or "degraded" or "blind" || entry.Heat > Monitoring.Views.HeatLevel.Unknown
            ? '!'
            : ' ';
}
