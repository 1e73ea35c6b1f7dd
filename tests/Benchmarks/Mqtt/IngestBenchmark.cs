using System.Diagnostics;
using System.Net;
using FieldKit.Benchmarks.Storage;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Mqtt;

/// <summary>
/// How fast readings are acknowledged, each only after its sync. The gateway and its yardstick take turns, so that a
/// slow spell of the machine falls on both, and each figure is the median of its turns.
/// </summary>
internal sealed class IngestBenchmark : IBenchmark
{
    private const int Connections = 1_000;
    private const int Turns = 5;

    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(5);

    public string Name => "ingest";

    public async Task RunAsync(Bench bench)
    {
        await ManyConnectionsAsync(bench);
        await OneBridgeAsync(bench);
        await BesideAFloodAsync(bench);
    }

    private static async Task ManyConnectionsAsync(Bench bench)
    {
        const string Work = "1,000 connections, QoS 1, one reading in flight on each";
        if (!Mosquitto.IsInstalled)
        {
            bench.Row(Work, "skipped: Mosquitto is not installed");
            return;
        }

        using var site = new LoadSite(Connections);
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync("allow_anonymous true\nset_tcp_nodelay true");
        await using var gateway = await site.StartAsync();
        using var ours = await Senders.ConnectAsync(gateway.Mqtt, Connections, LoadSite.Topic);
        using var theirs = await Senders.ConnectAsync(
            new IPEndPoint(IPAddress.Loopback, mosquitto.Port), Connections, LoadSite.Topic);

        var (rate, yardstick) = await InTurnsAsync(time => ours.RateAsync(time), time => theirs.RateAsync(time));

        gateway.Process.Refresh();
        var megabytes = gateway.Process.PeakWorkingSet64 / 1e6;
        bench.Row(
            Work,
            $"{rate:N0}/s, {rate / yardstick:F2} of Mosquitto",
            "at least 0.7",
            rate >= 0.7 * yardstick,
            $"Mosquitto: {yardstick:N0}/s");
        bench.Row(
            "Processor time for a reading",
            $"{await ours.MicrosecondsOfAsync(gateway.Process, Turn):F0} µs",
            reference: $"Mosquitto: {await theirs.MicrosecondsOfAsync(mosquitto.Process, Turn):F0} µs");
        bench.Row("The gateway's peak memory meanwhile", $"{megabytes:F0} MB", "under 200 MB", megabytes < 200);
    }

    private static async Task OneBridgeAsync(Bench bench)
    {
        using var site = new LoadSite(200);
        await using var gateway = await site.StartAsync();
        var next = 0;
        using var bridge = await Senders.ConnectAsync(gateway.Mqtt, 1, _ => LoadSite.Topic(next++ % 200));

        var (rate, syncs) = await InTurnsAsync(time => bridge.RateAsync(time), time => Task.FromResult(SyncRate(time)));

        bench.Row(
            "One bridge, QoS 1, one reading in flight",
            $"{rate:N0}/s, {rate / syncs:F2} of the disk",
            "at least 0.5",
            rate >= 0.5 * syncs,
            $"fsync: {syncs:N0}/s");
        bench.Row("One bridge, QoS 1, 20 in flight", $"{await bridge.RateAsync(Turn, inFlight: 20):N0}/s");
    }

    /// <summary>With credentials off the noisy sender has a bridge's rate, which is the worst case.</summary>
    private static async Task BesideAFloodAsync(Bench bench)
    {
        const int Rooms = 20;
        using var site = new LoadSite(200);
        await using var gateway = await site.StartAsync();
        using var noisy = await Senders.ConnectAsync(gateway.Mqtt, 1, _ => LoadSite.Topic(199));
        using var quiet = await LoadClient.ConnectAsync(gateway.Mqtt, "quiet");
        using var events = await EventReader.OpenAsync(gateway.Http, "events");
        var flood = Task.Run(() => noisy.RateAsync(WarmUp + Turn, inFlight: 5_000));
        var delays = new List<double>();
        for (var room = 0; room < Rooms; room++)
        {
            quiet.Queue(LoadSite.Topic(4 * room), """{"temperature":21}""");
            await quiet.FlushAsync();
            await Task.Delay(WarmUp / Rooms);
            var watch = Stopwatch.StartNew();
            quiet.Queue(LoadSite.Topic(4 * room), """{"temperature":70}""");
            await quiet.FlushAsync();
            while ((await events.NextAsync("heat")).Text("heat") is not ("warning" or "alarm"))
            {
                // A room's heat also changes when its first sensor reports.
            }

            delays.Add(watch.Elapsed.TotalMilliseconds);
        }

        bench.Row(
            $"A hot reading to its event, beside one sender of {await flood:N0}/s",
            $"median {delays.Order().ElementAt(Rooms / 2):F0} ms, worst {delays.Max():F0} ms");
    }

    private static async Task<(double First, double Second)> InTurnsAsync(
        Func<TimeSpan, Task<double>> first,
        Func<TimeSpan, Task<double>> second)
    {
        await first(WarmUp);
        var rates = new List<(double First, double Second)>();
        for (var turn = 0; turn < Turns; turn++)
        {
            rates.Add((await first(Turn), await second(Turn)));
        }

        return (
            rates.Select(rate => rate.First).Order().ElementAt(Turns / 2),
            rates.Select(rate => rate.Second).Order().ElementAt(Turns / 2));
    }

    /// <summary>Appends of one reading's size to a file on the same disk, each synced.</summary>
    private static double SyncRate(TimeSpan time)
    {
        using var folder = new ScratchFolder();
        using var file = new FileStream(
            folder.PathOf("probe"), FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        var (record, syncs, watch) = (new byte[64], 0, Stopwatch.StartNew());
        for (; watch.Elapsed < time; syncs++)
        {
            file.Write(record);
            file.Flush(flushToDisk: true);
        }

        return syncs / watch.Elapsed.TotalSeconds;
    }
}
