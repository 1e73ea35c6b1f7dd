using System.Net;
using System.Net.Sockets;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Mqtt;
using FieldKit.Testing;
using MQTTnet.Packets;

namespace FieldKit.Gateway.Tests.Hosting;

public sealed class ResumeTests
{
    [Fact]
    public async Task ARestartKeepsFittingsAndEventsAndCountsNobody()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.Http.DoAsync("PUT", "positions/hall-01/node", """{"node": "new"}""");
        await gateway.CoverAsync();
        var events = (await gateway.Http.GetJsonAsync("events")).List("events").Select(entry => entry.GetRawText()).ToList();

        await gateway.RestartAsync(settings => settings with { Plan = null });

        Assert.Equal("new", (await gateway.Http.GetJsonAsync("positions/hall-01")).Text("node"));
        Assert.Equal(3, (await gateway.Http.GetJsonAsync("positions")).IdsIn("positions", "unseen").Count);
        Assert.Equal("blind", (await gateway.Http.GetJsonAsync("coverage")).Text("state"));
        Assert.Equal(
            events,
            (await gateway.Http.GetJsonAsync("events")).List("events").Take(events.Count).Select(entry => entry.GetRawText()));
    }

    [Fact]
    public async Task AStopKeepsTheEventsOfTheLastMessagesAndAcknowledgesThem()
    {
        await using var gateway = await TestGateway.StartAsync(settings => settings with { NoAuth = true });
        using var node = await WireClient.ConnectAsync(gateway.Parts.Mqtt.EndPoint!.Port);
        await gateway.Clock.StallForAsync(TimeSpan.Zero);
        node.Publish("fieldkit/flat/node/hall-01/reading", """{"temperature": 70}""", qos: 1);
        await node.PingAsync();

        var restart = gateway.RestartAsync();
        gateway.Clock.Resume();
        await restart;

        await node.NextAsync<MqttPubAckPacket>();
        Assert.Contains("Heat warning in hall", await gateway.Http.GetStringAsync("events"));
    }

    [Fact]
    public async Task TheSamePlanGivenAgainLeavesAnUploadedOneInForce()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.Http.DoAsync("PUT", "plan", TestGateway.Plan.Replace("k: 2", "k: 1"));
        gateway.Folder.Write("plan.yaml", "# Only a comment is new.\n" + TestGateway.Plan);

        await gateway.RestartAsync();

        Assert.Equal(1, (await gateway.Http.GetJsonAsync("coverage/zones/hall")).GetProperty("k").GetInt32());
    }

    [Fact]
    public async Task AnotherPlanIsAppliedAndFittingsStay()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.Http.DoAsync("PUT", "positions/hall-01/node", """{"node": "new"}""");
        gateway.Folder.Write("plan.yaml", TestGateway.Plan.Replace("hall-02", "hall-03"));

        await gateway.RestartAsync();

        var positions = (await gateway.Http.GetJsonAsync("positions")).List("positions");
        Assert.Equal(["new", "hall-03", "=den"], positions.Select(position => position.Text("node")));
    }

    [Fact]
    public async Task AReadingResentAfterARestartIsStoredOnceAndWakesNobody()
    {
        await using var gateway = await TestGateway.StartAsync();
        var reading = new Reading("hall-01") { Temperature = 21.456, Boot = 3, Seq = 12 };
        await gateway.SendAsync(reading);
        await gateway.RestartAsync();

        await gateway.SendAsync(reading, new Reading("hall-02") { Temperature = 21 });

        var positions = await gateway.Http.UntilAsync("positions", now => now.IdsIn("positions", "awake").Count > 0);
        Assert.Equal(["hall-02"], positions.IdsIn("positions", "awake"));
        Assert.Single((await gateway.Http.GetJsonAsync("readings?position=hall-01")).List("readings"));
    }

    [Fact]
    public async Task WithoutAPlanItIsBlindUntilOneIsUploaded()
    {
        await using var gateway = await TestGateway.StartAsync(settings => settings with { Plan = null });
        Assert.Equal("blind", (await gateway.Http.GetJsonAsync("coverage")).Text("state"));
        Assert.Equal(HttpStatusCode.NotFound, (await gateway.Http.GetAsync("plan")).StatusCode);
        await gateway.Http.UntilAsync("status", status => status.List("faults").Exists(fault => fault.Text("id") == "no-plan"));
        var port = gateway.Parts.Mqtt.EndPoint;

        await gateway.Http.DoAsync("PUT", "plan", TestGateway.Plan);

        await gateway.CoverAsync();
        await gateway.Http.UntilAsync("status", status => status.Text("site") == "flat" && status.List("faults").Count == 0);
        Assert.Equal(port, gateway.Parts.Mqtt.EndPoint);
    }

    [Fact]
    public async Task ASecondGatewayOnTheFolderIsRefused()
    {
        await using var gateway = await TestGateway.StartAsync();
        using var error = new StringWriter();

        var status = await Program.RunAsync(
            ["run", "--data", gateway.Settings.Data!, "--http", "127.0.0.1:0", "--mqtt", "127.0.0.1:0"], error, error);

        Assert.Equal(2, status);
        Assert.Contains(gateway.Settings.Data!, error.ToString());
    }

    [Theory]
    [InlineData("--http", "--mqtt")]
    [InlineData("--mqtt", "--http")]
    public async Task APortThatIsTakenIsNamed(string taken, string free)
    {
        using var folder = new ScratchFolder();
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        using var error = new StringWriter();

        var status = await Program.RunAsync(
            ["run", "--data", folder.Root, taken, $"{other.LocalEndpoint}", free, "127.0.0.1:0"], error, error);

        Assert.Equal(2, status);
        Assert.Contains($"error: {taken}: ", error.ToString());
        Assert.DoesNotContain("   at ", error.ToString());
    }

    [Fact]
    public async Task AFaultyPlanLeavesNoDataFolder()
    {
        using var folder = new ScratchFolder();
        using var error = new StringWriter();

        var status = await Program.RunAsync(
            ["run", "--data", folder.PathOf("data"), "--plan", folder.Write("plan.yaml", "room: []")], error, error);

        Assert.Equal(2, status);
        Assert.False(Directory.Exists(folder.PathOf("data")));
    }
}
