using System.Net.Sockets;
using System.Text;
using FieldKit.Testing;

namespace FieldKit.EndToEnd.Service;

public sealed class SystemdTests
{
    [Fact]
    public async Task ItSaysReadyFeedsTheWatchdogAndStopsCleanly()
    {
        using var folder = new ScratchFolder();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(folder.PathOf("notify")));
        async Task HearAsync(string word)
        {
            using var patience = new CancellationTokenSource(Wait.Patience);
            var buffer = new byte[256];
            while (Encoding.ASCII.GetString(buffer, 0, await systemd.ReceiveAsync(buffer, patience.Token)) != word)
            {
            }
        }

        await using var gateway = await GatewayProcess.StartAsync(
            folder.PathOf("data"), [], start => start.Environment["NOTIFY_SOCKET"] = folder.PathOf("notify"));
        await HearAsync("READY=1");
        await HearAsync("WATCHDOG=1");
        await HearAsync("WATCHDOG=1");
        using var stream = await EventReader.OpenAsync(gateway.Http, "events");

        var stopped = gateway.StopAsync();

        await HearAsync("STOPPING=1");
        await Assert.ThrowsAsync<EndOfStreamException>(() => stream.NextAsync("never"));
        Assert.Equal(0, await stopped);
        Assert.DoesNotContain("\"level\":\"error\"", gateway.Log);
    }
}
