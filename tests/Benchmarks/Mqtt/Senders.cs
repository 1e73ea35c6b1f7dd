using System.Diagnostics;
using System.Net;

namespace FieldKit.Benchmarks.Mqtt;

/// <summary>Connections that each send readings as fast as they are acknowledged.</summary>
internal sealed class Senders(List<LoadClient> clients, Func<int, string> topicOf) : IDisposable
{
    private long Acknowledged => clients.Sum(client => client.Acknowledged);

    /// <summary><paramref name="topicOf"/> gives the topic of a connection's next reading.</summary>
    public static async Task<Senders> ConnectAsync(EndPoint broker, int count, Func<int, string> topicOf)
    {
        var clients = new List<LoadClient>();
        for (var index = 0; index < count; index++)
        {
            clients.Add(await LoadClient.ConnectAsync(broker, $"sender-{index}"));
        }

        return new Senders(clients, topicOf);
    }

    /// <summary>Acknowledged readings a second.</summary>
    public async Task<double> RateAsync(TimeSpan time, int inFlight = 1)
    {
        var (before, watch) = (Acknowledged, Stopwatch.StartNew());
        await Task.WhenAll(clients.Select(async (client, index) =>
        {
            while (watch.Elapsed < time)
            {
                while (client.Published - client.Acknowledged < inFlight)
                {
                    client.Queue(topicOf(index), LoadClient.Reading(client.Published));
                }

                await client.FlushAsync();
                await client.WaitUntilInFlightAsync(inFlight - 1);
            }
        }));
        var rate = (Acknowledged - before) / watch.Elapsed.TotalSeconds;
        await Task.WhenAll(clients.Select(client => client.WaitUntilInFlightAsync(0).AsTask()));
        return rate;
    }

    /// <summary>The processor time that the broker spends on one reading.</summary>
    public async Task<double> MicrosecondsOfAsync(Process broker, TimeSpan time)
    {
        broker.Refresh();
        var (before, used) = (Acknowledged, broker.TotalProcessorTime);
        await RateAsync(time);
        broker.Refresh();
        return (broker.TotalProcessorTime - used).TotalMicroseconds / (Acknowledged - before);
    }

    public void Dispose() => clients.ForEach(client => client.Dispose());
}
