using System.Diagnostics;
using System.Text.Json;
using FieldKit.Benchmarks.Mqtt;
using FieldKit.Gateway.Mqtt;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Api;

/// <summary>What an evacuation system waits for while 1,000 nodes in 250 rooms each report every second, at QoS 1.</summary>
internal sealed class LatencyBenchmark : IBenchmark
{
    private const int Rooms = 250;
    private const int NodesInRoom = 4;
    private const int Queries = 2_000;
    private const int HotReadings = 200;

    private static readonly Topics Topics = new("tower");
    private static readonly int[] Storey = [0, 3];

    public string Name => "latency";

    public async Task RunAsync(Bench bench)
    {
        using var folder = new ScratchFolder();
        SiteDocument.Write(Plan(), folder.PathOf("plan.json"));
        await using var gateway = await GatewayProcess.StartAsync(
            folder.PathOf("data"), "--plan", folder.PathOf("plan.json"), "--no-auth", "--report", "1");
        using var stop = new CancellationTokenSource();
        var isHot = new bool[Rooms];
        var load = Task.WhenAll(
            Enumerable.Range(0, Rooms * NodesInRoom).Select(node => ReportAsync(gateway, node, isHot, stop.Token)));
        await gateway.UntilAsync("coverage", coverage => coverage.Text("state") == "ok");

        (string Work, Func<int, Task<HttpResponseMessage>> Ask)[] queries =
        [
            ($"GET /coverage, {Rooms} zones", _ => gateway.Http.GetAsync("coverage")),
            ("GET /coverage/point",
                number => gateway.Http.GetAsync($"coverage/point?x={number % 200}.5&y={number % 80}.5&z=1.6")),
            ("POST /coverage/path, through 12 rooms",
                number =>
                gateway.Http.CallAsync("POST", "coverage/path", Route(number % 80))),
        ];
        foreach (var (work, ask) in queries)
        {
            await TimeAsync(ask, Queries / 4);
            var latencies = await TimeAsync(ask, Queries);
            bench.Row(work, $"{latencies}", "p99 under 5 ms", latencies.Percentile(99) < 5);
        }

        var heat = await TimeHotReadingsAsync(gateway, isHot);
        bench.Row("A hot reading reaches the event stream", $"{heat}", "p99 within 50 ms", heat.Percentile(99) <= 50);
        await stop.CancelAsync();
        await load;
    }

    /// <summary>Rooms of 8 m by 8 m, 25 in a row, each with four sensors that all see all of it.</summary>
    private static Site Plan()
    {
        var corners = Enumerable.Range(0, Rooms).Select(room => (Room: room, X: room % 25 * 8, Y: room / 25 * 8)).ToList();
        var document = new
        {
            name = Topics.Site,
            coverage = new { k = 2 },
            sensors = new { id = "heat", range = 8 },
            rooms = corners.Select(low => new
            {
                id = $"r{low.Room}",
                box = (int[])[low.X, low.Y, low.X + 8, low.Y + 8],
                z = Storey,
            }),
            positions = corners.SelectMany(low => Enumerable.Range(0, NodesInRoom).Select(node => new
            {
                id = $"n{low.Room * NodesInRoom + node}",
                at = (int[])[low.X + 3 + node % 2 * 2, low.Y + 3 + node / 2 * 2, Storey[1]],
            })),
        };
        return SiteDocument.Parse(JsonSerializer.Serialize(document), "plan");
    }

    private static string Route(int y) => $$"""{"points": [[1, {{y}}.5, 1.6], [50, {{y}}.5, 1.6], [95, {{y}}.2, 1.6]]}""";

    /// <summary>
    /// The nodes' reports are spread over the second. The first of a room goes on hot once it has been made so.
    /// </summary>
    private static async Task ReportAsync(GatewayProcess gateway, int node, bool[] isHot, CancellationToken stop)
    {
        await Task.Delay(node, CancellationToken.None);
        using var client = await LoadClient.ConnectAsync(gateway.Mqtt, $"n{node}");
        using var second = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (var seq = 1; await second.WaitForNextTickAsync(CancellationToken.None) && !stop.IsCancellationRequested; seq++)
        {
            var reading = node % NodesInRoom == 0 && isHot[node / NodesInRoom] ? Hot(seq) : LoadClient.Reading(seq);
            await client.PublishAsync(Topics.Node($"n{node}", NodeTopic.Reading), reading);
        }
    }

    private static string Hot(int seq) => $$"""{"temperature": {{70 + seq}}}""";

    private static async Task<Latencies> TimeAsync(Func<int, Task<HttpResponseMessage>> ask, int count)
    {
        var latencies = new Latencies();
        for (var number = 0; number < count; number++)
        {
            var started = Stopwatch.GetTimestamp();
            using var response = (await ask(number)).EnsureSuccessStatusCode();
            latencies.Add(Stopwatch.GetElapsedTime(started));
            await Task.Delay(1);
        }

        return latencies;
    }

    private static async Task<Latencies> TimeHotReadingsAsync(GatewayProcess gateway, bool[] isHot)
    {
        using var stream = await EventReader.OpenAsync(gateway.Http, "events");
        using var sender = await LoadClient.ConnectAsync(gateway.Mqtt, "hot");
        var latencies = new Latencies();
        for (var room = 0; room < HotReadings; room++)
        {
            sender.Queue(Topics.Node($"n{room * NodesInRoom}", NodeTopic.Reading), Hot(0));
            var started = Stopwatch.GetTimestamp();
            await sender.FlushAsync();
            while ((await stream.NextAsync("heat")).Text("zone") != $"r{room}")
            {
            }

            latencies.Add(Stopwatch.GetElapsedTime(started));
            isHot[room] = true;
            await Task.Delay(25);
        }

        return latencies;
    }
}
