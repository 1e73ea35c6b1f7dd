using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring;

namespace FieldKit.Gateway.Demo;

/// <summary>Tells in the terminal what the gateway does, from its event log.</summary>
internal sealed class Narrator(EventLog events, TextWriter output, TimeProvider clock)
{
    private const int EventsAtOnce = 100;
    private const int MostNamed = 4;

    private readonly long _started = clock.GetTimestamp();
    private long _told;

    /// <summary>Passes over what has happened so far, such as every node's first report.</summary>
    public void Skip() => _told = events.LastId;

    public async Task CatchUpAsync()
    {
        while (await events.AfterAsync(_told, EventsAtOnce) is [.., var last] batch)
        {
            // Nodes sleep and wake in crowds, and a line for each would drown the rest.
            foreach (var alike in batch.GroupBy(entry => entry.State is "awake" or "asleep" ? entry.State : $"{entry.Id}"))
            {
                var told = alike.Count() == 1 ? alike.First().Message : $"{Some([.. alike])} are {alike.Key}.";
                await output.WriteLineAsync(
                    $"  {clock.GetElapsedTime(_started).TotalSeconds,5:0.0} s  {Mark(alike.First())} {told}");
            }

            _told = last.Id;
        }
    }

    private static string Some(List<MonitorEvent> entries) => entries.Count > MostNamed
        ? $"{Some(entries[..(MostNamed - 1)])} and {entries.Count - MostNamed + 1} more"
        : string.Join(", ", entries.Select(entry => entry.Position));

    private static char Mark(MonitorEvent entry) =>
        entry.State is "lost" or "faulty" or "degraded" or "blind" || entry.Heat > Monitoring.Views.HeatLevel.Unknown
            ? '!'
            : ' ';
}
