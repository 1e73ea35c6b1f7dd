using System.Diagnostics;
using FieldKit.Benchmarks.Mqtt;
using FieldKit.Gateway.Mqtt;
using FieldKit.Shared.Documents;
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

    public string Name => "latency";

    public async Task RunAsync(Bench bench)
    {
        using var folder = new ScratchFolder();
        SiteDocument.Write(SiteDocument.Parse(Plan(), "plan"), folder.PathOf("plan.json"));
        await using var gateway = await GatewayProcess.StartAsync(folder.PathOf("data"), "--plan", folder.PathOf("plan.json"), "--no-auth", "--report", "1");
        using var stop = new CancellationTokenSource();
        var isHot = new bool[Rooms];
        var load = Task.WhenAll(Enumerable.Range(0, Rooms * NodesInRoom).Select(node => ReportAsync(gateway, node, isHot, stop.Token)));
        await gateway.UntilAsync("coverage", coverage => coverage.Text("state") == "ok");

        (string Work, Func<int, Task<HttpResponseMessage>> Ask)[] queries =
        [
            ($"GET /coverage, {Rooms} zones", _ => gateway.Http.GetAsync("coverage")),
            ("GET /coverage/point", number => gateway.Http.GetAsync($"coverage/point?x={number % 200}.5&y={number % 80}.5&z=1.6")),
            ("POST /coverage/path, through 12 rooms", number => gateway.Http.CallAsync(
                "POST", "coverage/path", $$"""{"points": [[1, {{number % 80}}.5, 1.6], [50, {{number % 80}}.5, 1.6], [95, {{number % 80}}.2, 1.6]]}""")),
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
    private static string Plan()
    {
        var rooms = Enumerable.Range(0, Rooms).Select(room => (Id: room, X: room % 25 * 8, Y: room / 25 * 8)).ToList();
        var positions = rooms.SelectMany(room => Enumerable.Range(0, NodesInRoom).Select(corner =>
            $"{{id: n{room.Id * NodesInRoom + corner}, at: [{room.X + 3 + corner % 2 * 2}, {room.Y + 3 + corner / 2 * 2}, 3]}}"));
        return $$"""
            name: {{Topics.Site}}
            coverage: {k: 2}
            sensors: [{id: heat, range: 8}]
            rooms: [{{string.Join(", ", rooms.Select(room => $"{{id: r{room.Id}, box: [{room.X}, {room.Y}, {room.X + 8}, {room.Y + 8}], z: [0, 3]}}"))}}]
            positions: [{{string.Join(", ", positions)}}]
            """;
    }

    /// <summary>The nodes' reports are spread over the second. The first of a room goes on hot once it has been made so.</summary>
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
