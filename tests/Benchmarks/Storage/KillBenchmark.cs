using System.Net;
using System.Net.Sockets;
using FieldKit.Benchmarks.Mqtt;
using FieldKit.Gateway.Storage;
using FieldKit.Gateway.Storage.Exports;

namespace FieldKit.Benchmarks.Storage;

/// <summary>
/// Kills a loaded gateway again and again, soon enough after each start to hit the checkpoint of what it recovered.
/// Each node sends again whatever was not acknowledged.
/// </summary>
internal sealed class KillBenchmark : IBenchmark
{
    private const int Rounds = 200, Nodes = 40, InFlight = 8;

    public string Name => "kills";

    public async Task RunAsync(Bench bench)
    {
        using var site = new LoadSite(Nodes);
        var random = new Random(1);
        var acknowledged = new long[Nodes];
        for (var round = 0; round < Rounds; round++)
        {
            await using var gateway = await site.StartAsync();
            var load = Task.WhenAll(
                Enumerable.Range(0, Nodes).Select(node => SendUntilCutOffAsync(gateway.Mqtt, node, acknowledged)));
            await Task.Delay(random.Next(20, 600));
            await gateway.KillAsync();
            await load;
        }

        var reader = new FolderReader(DataFolder.Find(site.Data));
        var stored = reader.Readings(new ReadingQuery(), CancellationToken.None)
            .CountBy(reading => (reading.Node, reading.Seq)).ToDictionary();
        var lost = Enumerable.Range(0, Nodes).Sum(node =>
            Enumerable.Range(0, (int)acknowledged[node]).Count(seq => !stored.ContainsKey((LoadSite.Id(node), seq))));
        var doubled = stored.Values.Count(count => count > 1);
        bench.Row(
            $"{Rounds} rounds of kill -9, {acknowledged.Sum():N0} readings acknowledged",
            $"{lost} lost, {doubled} doubled",
            "none",
            acknowledged.Sum() > 0 && lost + doubled + reader.Damaged.Count == 0);
    }

    private static async Task SendUntilCutOffAsync(EndPoint broker, int node, long[] acknowledged)
    {
        LoadClient? client = null;
        try
        {
            client = await LoadClient.ConnectAsync(broker, LoadSite.Id(node));
            while (true)
            {
                client.Queue(LoadSite.Topic(node), LoadClient.Reading(acknowledged[node] + client.Published));
                await client.FlushAsync();
                await client.WaitUntilInFlightAsync(InFlight - 1);
            }
        }
        catch (SocketException)
        {
            acknowledged[node] += client?.Acknowledged ?? 0;
        }
        finally
        {
            client?.Dispose();
        }
    }
}
