using System.Diagnostics;
using FieldKit.Benchmarks.Mqtt;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Storage;

/// <summary>A thousand readings from each of 1,000 nodes, and from each of 10,000, every node on its own connection.</summary>
internal sealed class ScaleBenchmark : IBenchmark
{
    private const int Rounds = 200, InRound = 5;

    /// <summary>Memory rises and falls with each checkpoint, so flat means within this factor.</summary>
    private const double Flat = 1.1;

    public string Name => "scale";

    public async Task RunAsync(Bench bench)
    {
        var small = await RunAsync(1_000);
        var large = await RunAsync(10_000);
        bench.Row("1,000 nodes, a million readings", small.ToString());
        bench.Row("10,000 nodes, ten million readings", large.ToString());
        var (time, memory) = (large.Seconds / small.Seconds, large.Megabytes.Max() / small.Megabytes.Max());
        bench.Row(
            "Ten times the load",
            $"{time:F1} times the time, {memory:F1} times the memory",
            "at most 10 times",
            Math.Max(time, memory) <= 10);
        var (early, late) =
            (large.Megabytes[(Rounds / 4)..(Rounds / 2)].Average(), large.Megabytes[(3 * Rounds / 4)..].Average());
        bench.Row(
            "Memory in the second and the last quarter",
            $"{early:F0} and {late:F0} MB",
            "flat, within 10%",
            late <= early * Flat);
    }

    private static async Task<Run> RunAsync(int nodes)
    {
        using var site = new LoadSite(nodes);
        await using var gateway = await site.StartAsync();
        var clients = new List<LoadClient>();
        for (var node = 0; node < nodes; node++)
        {
            clients.Add(await LoadClient.ConnectAsync(gateway.Mqtt, LoadSite.Id(node)));
        }

        var megabytes = new List<double>();
        var watch = Stopwatch.StartNew();
        for (var round = 0; round < Rounds; round++)
        {
            await Task.WhenAll(clients.Select(SendRoundAsync));
            gateway.Process.Refresh();
            megabytes.Add(gateway.Process.WorkingSet64 / 1e6);
        }

        var run = new Run(watch.Elapsed.TotalSeconds, megabytes);
        var days = await gateway.GetAsync("readings?step=86400&limit=100000");
        var stored = days.List("readings").Sum(row => row.GetProperty("count").GetInt64());
        clients.ForEach(client => client.Dispose());
        return stored == (long)nodes * Rounds * InRound
            ? run
            : throw new InvalidOperationException($"{stored} readings were stored.");
    }

    private static async Task SendRoundAsync(LoadClient client, int node)
    {
        for (var count = 0; count < InRound; count++)
        {
            client.Queue(LoadSite.Topic(node), LoadClient.Reading(client.Published));
        }

        await client.FlushAsync();
        await client.WaitUntilInFlightAsync(0);
    }

    private sealed record Run(double Seconds, List<double> Megabytes)
    {
        public override string ToString() => $"{Seconds:F0} s, {Megabytes.Max():F0} MB";
    }
}
