using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Testing;
using Microsoft.Extensions.Time.Testing;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Tests.Mqtt;

public class AccessTests
{
    [Theory]
    [InlineData("a", "fieldkit/lab/node/a/reading", true)]
    [InlineData("a", "fieldkit/lab/node/a/status", true)]
    [InlineData("a", "fieldkit/lab/node/b/reading", false)]
    [InlineData("a", "fieldkit/lab/node/a/duty", false)]
    [InlineData("a", "fieldkit/other/node/a/reading", false)]
    [InlineData("a", "zigbee2mqtt/a", false)]
    [InlineData("+", "fieldkit/lab/node/b/reading", false)]
    [InlineData("tasmota:porch", "tele/porch/SENSOR", true)]
    [InlineData("tasmota:porch", "tele/hall/SENSOR", false)]
    [InlineData("tasmota:porch", "cmnd/porch/DeepSleepTime", false)]
    [InlineData("tasmota:+", "tele/hall/SENSOR", false)]
    [InlineData("esphome:attic", "attic/sensor/t/state", true)]
    [InlineData("esphome:attic", "homeassistant/sensor/attic/t/config", true)]
    [InlineData("esphome:attic", "homeassistant/sensor/cellar/t/config", false)]
    [InlineData("esphome:fieldkit", "fieldkit/lab/zone/state", false)]
    [InlineData("shelly:ht", "ht/events/rpc", true)]
    [InlineData("bridge", "zigbee2mqtt/hall", true)]
    [InlineData("bridge", "zigbee2mqtt2/hall", false)]
    [InlineData("bridge", "fieldkit/lab/node/a/reading", false)]
    [InlineData("reader", "fieldkit/lab/node/a/reading", false)]
    [InlineData("admin", "fieldkit/lab/node/a/reading", true)]
    [InlineData("admin", "fieldkit/lab/node/a/duty", false)]
    [InlineData("admin", "fieldkit/lab/zone/hall", false)]
    [InlineData("admin", "fieldkit/lab/coverage", false)]
    [InlineData("admin", "fieldkit/lab/status", false)]
    [InlineData("admin", "homeassistant/sensor/fieldkit-lab/hall__state/config", false)]
    public void WhoMayPublishWhere(string user, string topic, bool allowed) =>
        Assert.Equal(allowed, RulesOf(user).MayPublish(topic));

    [Theory]
    [InlineData("a", "fieldkit/lab/node/a/duty", true)]
    [InlineData("a", "fieldkit/lab/node/b/duty", false)]
    [InlineData("a", "fieldkit/lab/node/+/duty", false)]
    [InlineData("a", "#", false)]
    [InlineData("tasmota:porch", "cmnd/porch/#", true)]
    [InlineData("tasmota:porch", "cmnd/#", false)]
    [InlineData("esphome:fieldkit", "fieldkit/#", false)]
    [InlineData("bridge", "zigbee2mqtt/#", true)]
    [InlineData("bridge", "+/hall", false)]
    [InlineData("reader", "fieldkit/+/coverage", true)]
    public void WhoMaySubscribeToWhat(string user, string filter, bool allowed) =>
        Assert.Equal(allowed, RulesOf(user).MaySubscribe(filter));

    [Theory]
    [InlineData(null)]
    [InlineData("stranger")]
    public async Task WrongCredentialsAreRefused(string? user)
    {
        await using var gateway = await TestTransport.StartAsync(signIn: true);
        using var client = await WireClient.ConnectAsync(gateway.Port, user);

        Assert.Equal(MqttConnectReturnCode.ConnectionRefusedBadUsernameOrPassword, client.Answer.ReturnCode);
        Assert.Null(await client.NextAsync());
        Assert.DoesNotContain(gateway.LogLines, line => line.Contains("secret", StringComparison.Ordinal));
    }

    [Fact]
    public async Task AReadingAsAnotherNodeIsNeverAcknowledgedAsStored()
    {
        await using var gateway = await StartAsync();
        using var old = await WireClient.ConnectAsync(gateway.Port, "a", will: "fieldkit/lab/node/b/status");
        using var recent = await WireClient.ConnectAsync(gateway.Port, "a", version: 5);

        old.Publish("fieldkit/lab/node/b/reading", "{}", qos: 1);
        recent.Publish("fieldkit/lab/node/b/reading", "{}", qos: 1);

        Assert.Null(await old.NextAsync());
        Assert.Equal(MqttPubAckReasonCode.NotAuthorized, (await recent.NextAsync<MqttPubAckPacket>()).ReasonCode);
        await Wait.UntilAsync(() => gateway.Transport.Connections == 1);
        Assert.Empty(gateway.Heard);
    }

    [Fact]
    public async Task ARefusedAnnouncementIsDroppedWithoutCuttingItsSenderOff()
    {
        await using var gateway = await StartAsync();
        using var node = await WireClient.ConnectAsync(gateway.Port, "a");

        await node.PublishAndWaitAsync("homeassistant/sensor/t/config", """{"dev_cla":"temperature","stat_t":"t"}""");

        await node.PingAsync();
        Assert.Equal((0, 1), (gateway.Heard.Count, gateway.Transport.Counters[MqttCount.Denied]));
    }

    [Fact]
    public async Task ANodeCannotPushOutAnotherByItsClientId()
    {
        await using var gateway = await StartAsync();
        using var first = await WireClient.ConnectAsync(gateway.Port, "a", change: c => c.ClientId = "same");
        using var second = await WireClient.ConnectAsync(gateway.Port, "b", change: c => c.ClientId = "same");

        await second.PingAsync();
        await first.PingAsync();
    }

    [Fact]
    public async Task AReaderThatSubscribesToEverythingGetsOnlyTheGatewaysTopics()
    {
        await using var gateway = await StartAsync();
        using var reader = await WireClient.ConnectAsync(gateway.Port, "reader");
        using var node = await WireClient.ConnectAsync(gateway.Port, "a");
        await reader.SubscribeAsync("#", "fieldkit/lab/node/a/duty");
        Assert.Equal("fieldkit/lab/status", (await reader.MessageAsync()).Topic);

        await node.PublishAndWaitAsync("fieldkit/lab/node/a/reading", "{}");
        gateway.Transport.Send(new Duty("a", Sense: true, 10));
        gateway.Transport.Publish(new() { Plan = TestTransport.Plan() });

        Assert.Equal("fieldkit/lab/coverage", (await reader.MessageAsync()).Topic);
    }

    [Fact]
    public async Task ANodeNamedLikeABridgeCannotSpeakForItsDevices()
    {
        await using var gateway = await StartAsync();
        using var node = await WireClient.ConnectAsync(gateway.Port, "esphome:zigbee2mqtt");

        await node.PublishAndWaitAsync("zigbee2mqtt/a/b/state", """{"temperature":20}""");

        Assert.Empty(gateway.Heard);
    }

    [Fact]
    public async Task RevokedCredentialsEndTheirConnection()
    {
        var clock = new FakeTimeProvider();
        await using var gateway = await StartAsync(clock);
        using var node = await WireClient.ConnectAsync(gateway.Port, "a", will: "fieldkit/lab/node/a/status");

        gateway.Users.Clear();

        await Wait.UntilAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return gateway.Heard.OfType<NodeOffline>().Any();
        });
    }

    private static async Task<TestTransport> StartAsync(TimeProvider? clock = null)
    {
        var gateway = await TestTransport.StartAsync(signIn: true, clock: clock);
        foreach (var user in new[] { "a", "b", "reader", "esphome:zigbee2mqtt" })
        {
            gateway.Users[user] = AccessOf(user);
        }

        return gateway;
    }

    private static AccessRules RulesOf(string user) => new(AccessOf(user), new Topics("lab"), "homeassistant");

    private static MqttAccess AccessOf(string user) => user switch
    {
        "admin" => MqttAccess.Administrator,
        "reader" => MqttAccess.Reader,
        "bridge" => MqttAccess.Bridge("zigbee2mqtt"),
        _ => MqttAccess.Node(user),
    };
}
