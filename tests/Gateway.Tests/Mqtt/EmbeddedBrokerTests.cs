using System.Net;
using System.Text;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Testing;
using Microsoft.Extensions.Time.Testing;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Tests.Mqtt;

public class EmbeddedBrokerTests
{
    private const string Status = "fieldkit/lab/node/a/status";
    private const string ReadingTopic = "fieldkit/lab/node/a/reading";
    private const string DutyTopic = "fieldkit/lab/node/a/duty";

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public async Task ANodeSaysOnlineGetsItsDutyAndReports(int version)
    {
        await using var gateway = await TestTransport.StartAsync();
        using var node = await WireClient.ConnectAsync(gateway.Port, version: version);
        Assert.Equal([true], await node.SubscribeAsync(DutyTopic));

        await node.PublishAndWaitAsync(Status, "online");
        Assert.True((await gateway.HearsAsync<NodeOnline>()).TakesDuties);
        gateway.Transport.Send(new Duty("a", Sense: true, 0.5));
        Assert.Equal((DutyTopic, """{"sense":true,"report_s":0.5}""", false), await node.MessageAsync());
        await node.PublishAndWaitAsync(ReadingTopic, """{"temperature":21.5}""", retain: true);

        Assert.True(await gateway.HearsAsync<Reading>() is { Temperature: 21.5, History: false, Unacknowledged: false });
    }

    [Fact]
    public async Task ADutyIsNeitherRetainedNorQueuedForALastingSession()
    {
        await using var gateway = await TestTransport.StartAsync();
        static void Lasting(MqttConnectPacket connect) => (connect.ClientId, connect.CleanSession) = ("a", false);
        using var watcher = await WireClient.ConnectAsync(gateway.Port);
        await watcher.SubscribeAsync("fieldkit/lab/node/+/duty");
        using (var first = await WireClient.ConnectAsync(gateway.Port, will: Status, change: Lasting))
        {
            await first.SubscribeAsync(DutyTopic);
        }

        await gateway.HearsAsync<NodeOffline>();
        gateway.Transport.Send(new Duty("a", Sense: false, 60));
        Assert.Equal("""{"sense":false,"sleep_s":60}""", (await watcher.MessageAsync()).Payload);
        using var second = await WireClient.ConnectAsync(gateway.Port, change: Lasting);
        await second.SubscribeAsync(DutyTopic);
        gateway.Transport.Send(new Duty("a", Sense: true, 10));

        Assert.False(second.Answer.IsSessionPresent);
        Assert.Equal("""{"sense":true,"report_s":10}""", (await second.MessageAsync()).Payload);
    }

    [Fact]
    public async Task AWillFiresOnlyWhenANodeLeavesWithoutAWord()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var polite = await WireClient.ConnectAsync(gateway.Port, will: "fieldkit/lab/node/polite/status");
        polite.Send(new MqttDisconnectPacket());
        Assert.Null(await polite.NextAsync());
        (await WireClient.ConnectAsync(gateway.Port, will: Status)).Dispose();
        await gateway.HearsAsync<NodeOffline>();
        using var staying = await WireClient.ConnectAsync(gateway.Port, will: "fieldkit/lab/node/staying/status");
        await staying.PingAsync();

        await gateway.DisposeAsync();

        Assert.Equal("a", Assert.IsType<NodeOffline>(Assert.Single(gateway.Heard)).Node);
    }

    [Fact]
    public async Task AWillIsNoSignOfLifeWhateverItHolds()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var watcher = await WireClient.ConnectAsync(gateway.Port);
        await watcher.SubscribeAsync(ReadingTopic);

        var reading = """{"temperature":20}"""u8.ToArray();
        (await WireClient.ConnectAsync(gateway.Port, will: ReadingTopic, change: c => c.WillMessage = reading)).Dispose();

        Assert.Equal(ReadingTopic, (await watcher.MessageAsync()).Topic);
        Assert.Empty(gateway.Heard);
    }

    [Fact]
    public async Task KeepAliveGoesByTheMonotonicClock()
    {
        var clock = new FakeTimeProvider();
        await using var gateway = await TestTransport.StartAsync(clock: clock);
        using var silent = await WireClient.ConnectAsync(
            gateway.Port, will: Status, change: connect => connect.KeepAlivePeriod = 10);
        using var endless = await WireClient.ConnectAsync(gateway.Port);
        using var mute = new WireClient(gateway.Port);
        await silent.PingAsync();
        clock.Advance(TimeSpan.FromSeconds(14));
        await silent.PingAsync();

        await Wait.UntilAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return gateway.Transport.Connections == 1 && gateway.Heard.OfType<NodeOffline>().Any();
        });

        Assert.Null(await mute.NextAsync());
        await endless.PingAsync();
    }

    [Fact]
    public async Task ATakeoverNamesTheSharedClientIdAndFiresNoWill()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var first = await WireClient.ConnectAsync(gateway.Port, version: 5, will: Status, change: c => c.ClientId = "esp");
        await first.PublishAndWaitAsync(Status, "online");

        using var second = await WireClient.ConnectAsync(gateway.Port, change: c => c.ClientId = "esp");

        var displaced = await gateway.HearsAsync<NodeDisplaced>();
        Assert.Equal(("a", "esp"), (displaced.Node, displaced.ClientId));
        Assert.Equal(MqttDisconnectReasonCode.SessionTakenOver, (await first.NextAsync<MqttDisconnectPacket>()).ReasonCode);
        Assert.Empty(gateway.Heard.OfType<NodeOffline>());
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public async Task AnEmptyClientIdIsGivenOne(int version)
    {
        await using var gateway = await TestTransport.StartAsync();
        using var first = await WireClient.ConnectAsync(gateway.Port, version: version, change: c => c.ClientId = "");
        using var second = await WireClient.ConnectAsync(gateway.Port, version: version, change: c => c.ClientId = "");

        await second.PingAsync();
        await first.PingAsync();
        Assert.Equal(version == 5, first.Answer.AssignedClientIdentifier is { Length: > 0 });
    }

    [Fact]
    public async Task ItRoutesAndRetainsForOtherClients()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var sender = await WireClient.ConnectAsync(gateway.Port);
        using var listener = await WireClient.ConnectAsync(gateway.Port, version: 5, change: c => c.ReceiveMaximum = 2);
        await sender.PublishAndWaitAsync("lamps/hall", "on", retain: true);
        await sender.PingAsync();

        Assert.Equal([true, false, true], await listener.SubscribeAsync("lamps/+", "a/#/b", DutyTopic));
        Assert.Equal(("lamps/hall", "on", true), await listener.MessageAsync());
        for (var count = 0; count < 10; count++)
        {
            await sender.PublishAndWaitAsync("lamps/hall", $"{count}");
        }

        for (var count = 0; count < 10; count++)
        {
            Assert.Equal(("lamps/hall", $"{count}", false), await listener.MessageAsync());
        }

        listener.Send(new MqttUnsubscribePacket { PacketIdentifier = 99, TopicFilters = ["lamps/+", DutyTopic] });
        Assert.Equal(2, (await listener.NextAsync<MqttUnsubAckPacket>()).ReasonCodes.Count);
    }

    [Fact]
    public async Task AClearedMessageIsGoneAndOneSubscriberLeavingSparesAnother()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var sender = await WireClient.ConnectAsync(gateway.Port);
        await sender.PublishAndWaitAsync("cmnd/x/DeepSleepTime", "0", retain: true);
        await sender.PublishAndWaitAsync("cmnd/x/DeepSleepTime", "", retain: true);
        await sender.PingAsync();
        using var staying = await WireClient.ConnectAsync(gateway.Port);
        await staying.SubscribeAsync("cmnd/x/#");
        using (var leaving = await WireClient.ConnectAsync(gateway.Port))
        {
            await leaving.SubscribeAsync("cmnd/y/#", "cmnd/y/#");
        }

        await Wait.UntilAsync(() => gateway.Transport.Connections == 2);
        await sender.PublishAndWaitAsync("cmnd/x/Power", "1");

        Assert.Equal("cmnd/x/Power", (await staying.MessageAsync()).Topic);
    }

    [Fact]
    public async Task ATopicAliasStandsForItsTopic()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var node = await WireClient.ConnectAsync(gateway.Port, version: 5);

        node.Send(new MqttPublishPacket { Topic = ReadingTopic, TopicAlias = 1, PayloadSegment = "{}"u8.ToArray() });
        node.Send(new MqttPublishPacket { Topic = "", TopicAlias = 1, PayloadSegment = "{}"u8.ToArray() });
        await node.PingAsync();

        Assert.Equal(["a", "a"], gateway.Readings.Select(reading => reading.Node));
    }

    [Fact]
    public async Task ASubscriberHearsOnlineAndThenOffline()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var reader = await WireClient.ConnectAsync(gateway.Port);
        await reader.SubscribeAsync("fieldkit/+/status");
        Assert.Equal("online", (await reader.MessageAsync()).Payload);

        await gateway.DisposeAsync();

        Assert.Equal("offline", Encoding.UTF8.GetString((await reader.NextAsync<MqttPublishPacket>()).Payload));
    }

    [Fact]
    public async Task ATakenPortIsAClearError()
    {
        await using var gateway = await TestTransport.StartAsync();
        var settings = new MqttSettings { Listen = new IPEndPoint(IPAddress.Loopback, gateway.Port) };

        var error = await Assert.ThrowsAsync<IOException>(
            () => MqttTransport.StartAsync(settings, TestTransport.Plan(), gateway, null, TimeProvider.System, gateway));

        Assert.StartsWith($"MQTT cannot listen on 127.0.0.1:{gateway.Port}", error.Message, StringComparison.Ordinal);
    }
}
