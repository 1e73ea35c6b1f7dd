using System.Net;
using FieldKit.Testing;

namespace FieldKit.EndToEnd.Mqtt;

public sealed class OutsideBrokerTests
{
    private const string Plan = """
        name: flat
        sensors: [{id: heat, range: 6}]
        rooms: [{id: hall, box: [0, 0, 4, 4], z: [0, 3]}]
        positions: [{id: a, at: [2, 2, 3]}]
        """;

    [Fact]
    public async Task EitherSideMayBeKilledAndNothingIsLostDoubledOrWronglyCounted()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        var (address, data) = (new IPEndPoint(IPAddress.Loopback, broker.Port), broker.Folder.PathOf("data"));
        var plan = broker.Folder.Write("plan.yaml", Plan);
        string[] options = ["--plan", plan, "--no-auth", "--broker", $"mqtt://{address}", "--lost-after", "200"];
        using var node = await TestNode.ConnectAsync(address, "flat", "a");
        await using (var first = await GatewayProcess.StartAsync(data, options))
        {
            await HealthIsAsync(first, good: true);
            await node.ReportAsync(20);
            await StateIsAsync(first, "ok");
        }

        await node.ReportAsync(21);
        await using var gateway = await GatewayProcess.StartAsync(data, options);
        await HealthIsAsync(gateway, good: true);
        var stored = await gateway.UntilAsync("readings?position=a", page => page.List("readings").Count >= 2);
        Assert.Equal([20, 21], stored.List("readings").Select(reading => reading.GetProperty("temperature").GetDouble()));
        Assert.Equal("blind", (await gateway.GetAsync("coverage")).Text("state"));
        await node.ReportAsync(22);
        await StateIsAsync(gateway, "ok");

        broker.Kill();
        await StateIsAsync(gateway, "blind");
        await HealthIsAsync(gateway, good: false);
        await broker.StartAsync();
        await HealthIsAsync(gateway, good: true);
        Assert.Equal("blind", (await gateway.GetAsync("coverage")).Text("state"));
        using var again = await TestNode.ConnectAsync(address, "flat", "a");
        await again.SayOnlineAsync();
        Assert.True((await again.NextDutyAsync()).GetProperty("sense").GetBoolean());
        await again.ReportAsync(23);
        await StateIsAsync(gateway, "ok");
    }

    private static async Task StateIsAsync(GatewayProcess gateway, string state) =>
        await gateway.UntilAsync("coverage", coverage => coverage.Text("state") == state);

    private static async Task HealthIsAsync(GatewayProcess gateway, bool good) =>
        await Wait.UntilAsync(() => gateway.Http.GetAsync("/healthz"), answer => answer.IsSuccessStatusCode == good);
}
