using System.Diagnostics;
using System.Text.Json;
using FieldKit.Benchmarks.Mqtt;
using FieldKit.Gateway.Mqtt;
using FieldKit.Shared.Documents;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Api;

/// <summary>The time from a node's socket closing until <c>/coverage</c> shows its room weakened.</summary>
internal sealed class WillBenchmark : IBenchmark
{
    private const int Wills = 50;
    private const double TargetMilliseconds = 50;

    public string Name => "will";

    public async Task RunAsync(Bench bench)
    {
        if (bench.Input("sites/shopping-centre.json") is not { } site)
        {
            return;
        }

        using var folder = new ScratchFolder();
        await ToolRun.OfAsync("plan", site, "-o", folder.PathOf("plan.json"));
        var plan = SiteDocument.Read(folder.PathOf("plan.json"));
        await using var gateway = await GatewayProcess.StartAsync(
            folder.PathOf("data"), "--plan", folder.PathOf("plan.json"), "--no-auth", "--lost-after", "290");
        var topics = new Topics(plan.Name);
        var nodes = await Task.WhenAll(plan.Positions.Select(async position =>
        {
            var node = await LoadClient.ConnectAsync(gateway.Mqtt, position.Id, topics.Node(position.Id, NodeTopic.Status));
            await node.PublishAsync(topics.Node(position.Id, NodeTopic.Reading), LoadClient.Reading(1));
            return (Client: node, Room: position.Room!);
        }));
        await gateway.UntilAsync("coverage", coverage => coverage.Text("state") == "ok");

        // One node in each of the rooms with the most, whose proofs take longest. A cheapest plan has none to spare.
        var latencies = new Latencies();
        foreach (var room in nodes.GroupBy(node => node.Room).OrderByDescending(room => room.Count()).Take(Wills))
        {
            var before = DepthOf(await gateway.GetAsync("coverage"), room.Key);
            var watch = Stopwatch.StartNew();
            room.First().Client.Dispose();
            while (DepthOf(await gateway.GetAsync("coverage"), room.Key) == before && watch.Elapsed < TimeSpan.FromSeconds(1))
            {
                await Task.Delay(1);
            }

            latencies.Add(watch.Elapsed);
            await Task.Delay(100);
        }

        Array.ForEach(nodes, node => node.Client.Dispose());
        bench.Row(
            $"A will shows in /coverage: shopping centre, {nodes.Length} nodes",
            $"{latencies}; the first {latencies.First:0.0} ms",
            $"{TargetMilliseconds} ms",
            latencies.Percentile(100) <= TargetMilliseconds);
    }

    private static int DepthOf(JsonElement coverage, string room) =>
        coverage.List("zones").Single(zone => zone.Text("id") == room).GetProperty("depth").GetInt32();
}
