using System.Globalization;
using System.Text;
using System.Text.Json;
using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Security;

namespace FieldKit.Gateway.Api;

/// <summary>Server-sent events. Each client reads the log at its own pace, so a slow one holds up nobody.</summary>
internal sealed class EventStream(
    EventLog events, LiveState live, HttpAccess access, TimeProvider clock, CancellationToken stopping)
{
    public const string MediaType = "text/event-stream";
    public const int MostClients = 256;

    private const int EventsInOneWrite = 256;

    private static readonly TimeSpan HeartbeatEvery = TimeSpan.FromSeconds(2);

    /// <summary>A client that takes nothing for this long is dropped; it can resume.</summary>
    private static readonly TimeSpan LongestWrite = TimeSpan.FromSeconds(30);

    private int _clients;

    public int Clients => _clients;

    /// <summary>Sends the events after an id, or with null those from now on, until either side stops.</summary>
    public async Task SendAsync(HttpContext context, long? after)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        try
        {
            if (Interlocked.Increment(ref _clients) > MostClients)
            {
                throw new ApiException(503, $"The gateway serves at most {MostClients} event streams.");
            }

            if (!live.IsFresh(live.Snapshot))
            {
                throw Fresh.Stalled(live.Snapshot);
            }

            // An id from the future comes from before a restore; waiting for it would hide what happens now.
            await FollowAsync(context, Math.Min(after ?? long.MaxValue, events.LastId), ending.Token);
        }
        catch (OperationCanceledException)
        {
            // The client has gone, or the gateway is stopping.
        }
        catch (TimeoutException)
        {
            context.Abort();
        }
        finally
        {
            Interlocked.Decrement(ref _clients);
        }
    }

    private static void Append<T>(StringBuilder text, string type, T data) =>
        text.Append(CultureInfo.InvariantCulture, $"event: {type}\ndata: {JsonSerializer.Serialize(data, ApiJson.Options)}\n\n");

    private async Task FollowAsync(HttpContext context, long cursor, CancellationToken cancel)
    {
        context.Response.ContentType = MediaType;
        context.Response.Headers["X-Accel-Buffering"] = "no";

        // The id alone lets a client resume that has not seen an event yet.
        var text = new StringBuilder($"retry: 1000\nid: {cursor}\n\n");
        long? lastBeat = null;
        var goesOn = true;
        while (goesOn)
        {
            var appended = events.NextAppend;
            var batch = await events.AfterAsync(cursor, EventsInOneWrite).WaitAsync(cancel);
            foreach (var entry in batch)
            {
                cursor = entry.Id;
                Append(text.Append(CultureInfo.InvariantCulture, $"id: {entry.Id}\n"), ApiJson.NameOf(entry.Type), entry);
            }

            // A heartbeat says that the client is up to date, so none goes with a backlog.
            var isBehind = batch.Count == EventsInOneWrite;
            if (!isBehind && (lastBeat is null || clock.GetElapsedTime(lastBeat.Value) >= HeartbeatEvery))
            {
                lastBeat = clock.GetTimestamp();
                goesOn = access.RoleOf(context) is not null && AppendHeartbeat(text);
            }

            await context.Response.WriteAsync(text.ToString(), cancel).WaitAsync(LongestWrite, clock, cancel);
            text.Clear();
            if (goesOn && !isBehind)
            {
                var untilBeat = TimeSpan.FromMilliseconds(
                    Math.Max(1, (HeartbeatEvery - clock.GetElapsedTime(lastBeat!.Value)).TotalMilliseconds));
                await appended.WaitAsync(untilBeat, clock, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                cancel.ThrowIfCancellationRequested();
            }
        }
    }

    /// <summary>False when the monitor has stalled, which is then the stream's last word.</summary>
    private bool AppendHeartbeat(StringBuilder text)
    {
        var now = live.Snapshot;
        var isFresh = live.IsFresh(now);
        var beat = isFresh
            ? new Heartbeat("heartbeat", now.State, now.Heat)
            : new Heartbeat("stalled", CoverageState.Blind, HeatLevel.Unknown);
        Append(text, beat.Type, Fresh.Of(now, beat));
        return isFresh;
    }

    private sealed record Heartbeat(string Type, CoverageState State, HeatLevel Heat);
}
