using System.Collections.Concurrent;
using System.Diagnostics;
using FieldKit.Benchmarks.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;
using FieldKit.Gateway.Storage.Archives;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Storage;

/// <summary>The usual load, 200 nodes with a reading every 10 s: live for a minute, and a day and a year of its data.</summary>
internal sealed class StorageBenchmark : IBenchmark
{
    private const int Nodes = 200, Interval = 10, InHour = 3_600 / Interval, InDay = 24 * InHour;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(30), Window = TimeSpan.FromSeconds(30);

    public string Name => "storage";

    public async Task RunAsync(Bench bench)
    {
        using var year = new LoadSite(Nodes);
        var yesterday = new DateTimeOffset(DateTime.UtcNow.Date.AddDays(-1));
        var archiveBytes = await StoreADayAsync(year.Data, yesterday);
        var day = new FileInfo(Path.Combine(year.Data, DayFiles.PathOf(DayFiles.DayOf(DateOnly.FromDateTime(yesterday.Date)))));
        var kept = (double)day.Length / (Nodes * InDay);
        bench.Row("200 nodes: kept for a reading", $"{kept:F1} bytes", "under 30", kept < 30);

        await MeasureLiveAsync(bench, archiveBytes);

        // A pack's times count from its hour, so one day's file serves for any day.
        for (var age = 1; age < 365; age++)
        {
            File.CreateSymbolicLink(Path.Combine(day.DirectoryName!, $"{yesterday.AddDays(-age):yyyy-MM-dd}.db"), day.FullName);
        }

        await MeasureYearAsync(bench, year, yesterday);
    }

    /// <summary>Returns the bytes written, the hourly checkpoints among them.</summary>
    private static async Task<long> StoreADayAsync(string folder, DateTimeOffset start)
    {
        using var self = Process.GetCurrentProcess();
        var random = new Random(1);
        var ids = Enumerable.Range(0, Nodes).Select(LoadSite.Id).ToArray();
        var before = LoadSite.BytesWrittenBy(self);
        await using var store = Store.Open(folder, new StoreSettings(), TimeProvider.System);
        for (var seq = 0; seq < InDay; seq++)
        {
            for (var node = 0; node < Nodes; node++)
            {
                var time = start.AddSeconds((seq * Interval) + (node * 0.045) + (0.2 * random.NextDouble()));
                _ = store.Append(new StoredReading(ids[node], ids[node], time)
                {
                    Temperature = 21 + (2 * Math.Sin(seq / 1_375.0)) + (0.3 * random.NextDouble()),
                    Battery = 90 - (seq / 4_000),
                    Rssi = random.Next(-70, -55),
                    Boot = 1,
                    Seq = seq,
                });
            }

            if ((seq + 1) % InHour == 0)
            {
                await store.CheckpointAsync();
            }
        }

        return LoadSite.BytesWrittenBy(self) - before;
    }

    private static async Task MeasureLiveAsync(Bench bench, long archiveBytes)
    {
        using var site = new LoadSite(Nodes);
        await using var gateway = await site.StartAsync();
        using var stop = new CancellationTokenSource();
        var waits = new ConcurrentBag<double>();
        var nodes = Task.WhenAll(Enumerable.Range(0, Nodes).Select(node => ReportAsync(gateway, node, waits, stop.Token)));

        await Task.Delay(WarmUp);
        var (bytes, busy, watch) =
            (LoadSite.BytesWrittenBy(gateway.Process), gateway.Process.TotalProcessorTime, Stopwatch.StartNew());
        await Task.Delay(Window);
        gateway.Process.Refresh();
        var daily = (((LoadSite.BytesWrittenBy(gateway.Process) - bytes) / watch.Elapsed.TotalDays) + archiveBytes) / 1e9;
        var share = (gateway.Process.TotalProcessorTime - busy) / watch.Elapsed;
        var megabytes = gateway.Process.PeakWorkingSet64 / 1e6;
        await stop.CancelAsync();
        await nodes;

        bench.Row("200 nodes: written in a day", $"{daily:F2} GB", "under 2 GB", daily < 2);
        bench.Row("200 nodes: slowest acknowledgement", $"{waits.Max():F2} s", "within 1 s", waits.Max() <= 1);
        bench.Row("200 nodes: peak memory", $"{megabytes:F0} MB", "under 120 MB", megabytes < 120);
        bench.Row("200 nodes: processor", $"{100 * share:F1}% of a core", "under 3%", share < 0.03);
    }

    private static async Task ReportAsync(GatewayProcess gateway, int node, ConcurrentBag<double> waits, CancellationToken stop)
    {
        await Task.Delay(TimeSpan.FromSeconds((double)Interval * node / Nodes), stop);
        using var client = await LoadClient.ConnectAsync(gateway.Mqtt, LoadSite.Id(node));
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(Interval));
        using var ending = stop.Register(timer.Dispose);
        do
        {
            var sent = Stopwatch.GetTimestamp();
            await client.PublishAsync(LoadSite.Topic(node), LoadClient.Reading(client.Published));
            waits.Add(Stopwatch.GetElapsedTime(sent).TotalSeconds);
        }
        while (await timer.WaitForNextTickAsync(CancellationToken.None));
    }

    private static async Task MeasureYearAsync(Bench bench, LoadSite site, DateTimeOffset yesterday)
    {
        // The worst start: after a kill, with a whole hour still in the journal.
        await using (var killed = await site.StartAsync())
        {
            using var bridge = await LoadClient.ConnectAsync(killed.Mqtt, "bridge");
            for (var seq = 0; seq < InHour; seq++)
            {
                Enumerable.Range(0, Nodes).ToList()
                    .ForEach(node => bridge.Queue(LoadSite.Topic(node), LoadClient.Reading(InDay + seq)));
                await bridge.FlushAsync();
                await bridge.WaitUntilInFlightAsync(0);
            }
        }

        var watch = Stopwatch.StartNew();
        await using var gateway = await site.StartAsync();
        await gateway.GetAsync("/healthz");
        var ready = watch.Elapsed.TotalSeconds;
        bench.Row("A year of that: ready after a kill", $"{ready:F2} s", "within 3 s", ready <= 3);

        var times = new List<double>();
        for (var query = 0; query < 21; query++)
        {
            var from = yesterday.AddDays(-17 * query);
            var route = $"readings?position={LoadSite.Id(9 * query)}&from={from:yyyy-MM-dd}&to={from.AddDays(1):yyyy-MM-dd}";
            watch.Restart();
            using var response = await gateway.Http.GetAsync(route);
            times.Add(watch.Elapsed.TotalMilliseconds);
            if ((await response.JsonAsync()).List("readings").Count != InDay)
            {
                throw new InvalidOperationException($"{route} did not give a whole day.");
            }
        }

        var median = times.Order().ElementAt(times.Count / 2);
        bench.Row(
            "A year of that: a day of one position over HTTP",
            $"{median:F0} ms (median; the first {times[0]:F0})",
            "within 50 ms",
            median <= 50);
    }
}
