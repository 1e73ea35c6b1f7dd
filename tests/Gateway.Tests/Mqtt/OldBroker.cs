using System.Net;
using System.Net.Sockets;

namespace FieldKit.Gateway.Tests.Mqtt;

/// <summary>Stands in front of a broker on loopback and turns MQTT 5 away, as one from before it does.</summary>
internal sealed class OldBroker : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    /// <param name="port">The real broker's.</param>
    /// <param name="answers">Whether it says no before it hangs up.</param>
    public OldBroker(int port, bool answers)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await _listener.AcceptTcpClientAsync(), port, answers);
            }
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void Dispose() => _listener.Dispose();

    private static async Task ServeAsync(TcpClient accepted, int port, bool answers)
    {
        using var client = accepted;
        var start = new byte[1024];
        var count = await client.GetStream().ReadAtLeastAsync(start, 10);
        if (start.AsSpan().IndexOf("MQTT\u0005"u8) >= 0)
        {
            await client.GetStream().WriteAsync(answers ? new byte[] { 0x20, 2, 0, 1 } : []);
            return;
        }

        using var broker = new TcpClient();
        await broker.ConnectAsync(IPAddress.Loopback, port);
        await broker.GetStream().WriteAsync(start.AsMemory(0, count));
        await Task.WhenAny(
            client.GetStream().CopyToAsync(broker.GetStream()),
            broker.GetStream().CopyToAsync(client.GetStream()));
    }
}
