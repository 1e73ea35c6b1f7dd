using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Mqtt.Embedded;
using FieldKit.Gateway.Observations;
using FieldKit.Testing;
using Microsoft.Extensions.Time.Testing;
using MQTTnet.Packets;

namespace FieldKit.Gateway.Tests.Mqtt;

public class LimitTests
{
    private const string Topic = "fieldkit/lab/node/a/reading";

    [Fact]
    public async Task AConnectionThatEndsInTheMiddleOfAPacketIsLetGoAndItsWillFires()
    {
        await using var gateway = await TestTransport.StartAsync();
        var node = await WireClient.ConnectAsync(gateway.Port, will: "fieldkit/lab/node/a/status");

        node.SendBytes(0x30, 100, 0, 5, 1, 2);
        node.Dispose();

        await gateway.HearsAsync<NodeOffline>();
        await Wait.UntilAsync(() => gateway.Transport.Connections == 0);
    }

    [Fact]
    public async Task ADeclaredLengthOf256MegabytesClosesTheConnectionAtOnce()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var stranger = new WireClient(gateway.Port);

        stranger.SendBytes(0x10, 0xFF, 0xFF, 0xFF, 0x7F);

        Assert.Null(await stranger.NextAsync());
        Assert.Equal(1, gateway.Transport.Counters[MqttCount.Dropped]);
    }

    [Fact]
    public async Task ADeclaredLengthAllocatesNothing()
    {
        var reader = new PacketReader(new MemoryStream([0x30, 0xFF, 0xFF, 0x7F, 1, 2, 3]));
        var before = GC.GetAllocatedBytesForCurrentThread();

        while (!reader.TryTake(4 << 20, out _) && reader.Advance(await reader.ReadAsync()))
        {
            // To the end of the stream.
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000);
    }

    [Fact]
    public async Task ABridgeMaySendAMegabyteButANodeMayNot()
    {
        await using var gateway = await TestTransport.StartAsync(signIn: true);
        gateway.Users["z2m"] = MqttAccess.Bridge("zigbee2mqtt");
        gateway.Users["a"] = MqttAccess.Node("a");
        using var bridge = await WireClient.ConnectAsync(gateway.Port, "z2m");
        using var node = await WireClient.ConnectAsync(gateway.Port, "a");

        await bridge.PublishAndWaitAsync("zigbee2mqtt/bridge/devices", new string('x', 1 << 20));
        node.Publish(Topic, new string('x', 17 << 10), qos: 1);

        Assert.Null(await node.NextAsync());
    }

    [Fact]
    public async Task AConnectionPastTheLimitIsClosedAndTheOthersGoOn()
    {
        await using var gateway = await TestTransport.StartAsync(new MqttSettings { Limits = new() { Connections = 1 } });
        using var first = await WireClient.ConnectAsync(gateway.Port);
        using var second = new WireClient(gateway.Port);

        Assert.Null(await second.NextAsync());
        await first.PingAsync();
    }

    [Fact]
    public async Task ANodeOverItsRateIsSlowedLosesNothingAndDelaysNoOther()
    {
        var clock = new FakeTimeProvider();
        await using var gateway = await TestTransport.StartAsync(
            new MqttSettings { Limits = new() { NodeRate = 20 } }, signIn: true, clock);
        gateway.Users["a"] = MqttAccess.Node("a");
        gateway.Users["b"] = MqttAccess.Node("b");
        using var noisy = await WireClient.ConnectAsync(gateway.Port, "a");
        using var quiet = await WireClient.ConnectAsync(gateway.Port, "b");
        for (var seq = 0; seq < 100; seq++)
        {
            noisy.Publish(Topic, $$"""{"seq":{{seq}}}""");
        }

        await Wait.UntilAsync(() => gateway.Transport.Counters[MqttCount.Slowed] > 0);
        await quiet.PublishAndWaitAsync("fieldkit/lab/node/b/reading", """{"temperature":90}""");
        await gateway.HearsAsync<Reading>(reading => reading.Temperature == 90);
        Assert.Equal(21, gateway.Readings.Count);
        await Wait.UntilAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return gateway.Readings.Count == 101;
        });

        Assert.Equal(
            Enumerable.Range(0, 100),
            gateway.Readings.Where(reading => reading.Node == "a").Select(reading => (int)reading.Seq!));
    }

    [Fact]
    public async Task RetainedMessagesAndSubscriptionsAreBounded()
    {
        await using var gateway = await TestTransport.StartAsync(
            new MqttSettings { Limits = new() { RetainedBytes = 1000, Subscriptions = 2 } });
        using var client = await WireClient.ConnectAsync(gateway.Port);
        await client.PublishAndWaitAsync("a/large", new string('x', 900), retain: true);
        await client.PublishAndWaitAsync("b/small", "kept", retain: true);

        Assert.Equal([true, true, false], await client.SubscribeAsync("a/#", "b/#", "c/#"));
        Assert.Equal("kept", (await client.MessageAsync()).Payload);
    }

    [Fact]
    public async Task ASubscriberThatNeverAnswersHoldsUpNobodyAndIsDropped()
    {
        var clock = new FakeTimeProvider();
        await using var gateway = await TestTransport.StartAsync(clock: clock);
        using var stuck = await WireClient.ConnectAsync(gateway.Port, version: 5, change: c => c.ReceiveMaximum = 1);
        using var sender = await WireClient.ConnectAsync(gateway.Port);
        await stuck.SubscribeAsync(Topic);
        for (var count = 0; count < 50; count++)
        {
            await sender.PublishAndWaitAsync(Topic, "{}");
        }

        await Wait.UntilAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(10));
            return gateway.Transport.Connections == 1;
        });
        await sender.PingAsync();
    }

    [Fact]
    public async Task MalformedAndUnknownMessagesAreAllCountedButFewAreLogged()
    {
        await using var gateway = await TestTransport.StartAsync(clock: new FakeTimeProvider());
        using var client = await WireClient.ConnectAsync(gateway.Port);
        for (var count = 0; count < 100; count++)
        {
            client.Publish(Topic, "{\"temperature\":");
            client.Publish($"some\nwhere/{count}", "1");
        }

        await client.PingAsync();

        Assert.Equal(
            (100, 100),
            (gateway.Transport.Counters[MqttCount.Malformed], gateway.Transport.Counters[MqttCount.Unknown]));
        Assert.Equal(1 + TroubleLog.LinesPerMinute, gateway.LogLines.Count);
        Assert.DoesNotContain(gateway.LogLines, line => line.Contains('\n'));
    }

    [Fact]
    public async Task BrokenPacketsEndOnlyTheirOwnConnection()
    {
        await using var gateway = await TestTransport.StartAsync();
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            using var client = round % 4 == 0
                ? new WireClient(gateway.Port)
                : await WireClient.ConnectAsync(gateway.Port, version: 4 + (round % 2));
            var body = new byte[random.Next(12)];
            random.NextBytes(body);
            client.SendBytes([(byte)random.Next(256), (byte)body.Length, .. body.Select(part => (byte)(part % 4))]);
        }

        await Wait.UntilAsync(() => gateway.Transport.Connections == 0);
        using var node = await WireClient.ConnectAsync(gateway.Port);
        node.Publish(Topic, "{}", qos: 1);
        await node.NextAsync<MqttPubAckPacket>();
        Assert.Null(gateway.Transport.Fault);
    }
}
