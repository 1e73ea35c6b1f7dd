using FieldKit.Gateway.Mqtt;
using FieldKit.Testing;
using Microsoft.Extensions.Time.Testing;
using MQTTnet.Packets;

namespace FieldKit.Gateway.Tests.Mqtt;

public class AcknowledgementTests
{
    private const string Topic = "fieldkit/lab/node/a/reading";

    [Fact]
    public async Task TheyWaitForTheJournalWhileReadingsAndPingsGoOnAndThenComeInOrder()
    {
        await using var gateway = await TestTransport.StartAsync();
        gateway.CanStore = false;
        using var node = await WireClient.ConnectAsync(gateway.Port);
        node.Publish(Topic, """{"temperature":20}""", qos: 1);
        node.Publish("fieldkit/lab/node/a/status", "online", qos: 1);
        node.Publish(Topic, """{"temperature":90}""", qos: 1);
        await node.PingAsync();
        Assert.Equal([20, 90], gateway.Readings.Select(reading => reading.Temperature));

        gateway.Held.Last().Acknowledge();
        await node.PingAsync();
        gateway.Held.First().Acknowledge();

        for (var id = 1; id <= 3; id++)
        {
            Assert.Equal(id, (await node.NextAsync<MqttPubAckPacket>()).PacketIdentifier);
        }
    }

    [Fact]
    public async Task AWithheldOneKeepsTheConnectionUntilTheDiskIsBackAndThenItIsAskedForAgain()
    {
        var clock = new FakeTimeProvider();
        await using var gateway = await TestTransport.StartAsync(clock: clock);
        gateway.CanStore = false;
        using var node = await WireClient.ConnectAsync(gateway.Port, will: "fieldkit/lab/node/a/status");
        node.Publish(Topic, """{"temperature":20}""", qos: 1);
        await node.PingAsync();
        gateway.Held.Single().Withhold();
        for (var second = 0; second < 20; second++)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            await node.PingAsync();
        }

        gateway.CanStore = true;
        await Wait.UntilAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return gateway.Transport.Connections == 0;
        });

        Assert.Null(await node.NextAsync());
        Assert.Single(gateway.Heard);
    }

    [Fact]
    public async Task AResentReadingIsHistory()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var node = await WireClient.ConnectAsync(gateway.Port);
        var packet = node.Publish(Topic, """{"temperature":20}""", qos: 1);
        packet.Dup = true;
        node.Send(packet);

        await Wait.UntilAsync(() => gateway.Readings.Count == 2);
        Assert.Equal([false, true], gateway.Readings.Select(reading => reading.History));
    }

    [Fact]
    public async Task QualityTwoIsTakenOnceUntilItIsReleased()
    {
        await using var gateway = await TestTransport.StartAsync();
        using var node = await WireClient.ConnectAsync(gateway.Port);
        var packet = node.Publish(Topic, """{"temperature":20}""", qos: 2);
        await node.NextAsync<MqttPubRecPacket>();
        node.Send(packet);
        await node.NextAsync<MqttPubRecPacket>();
        node.Send(new MqttPubRelPacket { PacketIdentifier = packet.PacketIdentifier });
        await node.NextAsync<MqttPubCompPacket>();
        Assert.Single(gateway.Readings);

        node.Send(packet);
        await Wait.UntilAsync(() => gateway.Readings.Count == 2);
    }

    [Fact]
    public void OnlyASenderThatWaitedForItsLastAnswerOrSendsInBurstsIsUrgent()
    {
        var clock = new FakeTimeProvider();
        var queue = new ReceiptQueue(clock);
        var first = queue.Add(_ => { });
        clock.Advance(TimeSpan.FromSeconds(0.5));
        first.Settle(ReceiptState.Acknowledged);
        var second = queue.Add(_ => { });
        clock.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal((false, true, false), (first.IsUrgent, second.IsUrgent, queue.Add(_ => { }).IsUrgent));
    }

    [Theory]
    [InlineData(ReceiptQueue.LongRun - 1, false)]
    [InlineData(ReceiptQueue.LongRun, true)]
    public void ALongRunMakesOnlyTheFirstMessageAfterItUrgent(int run, bool isUrgent)
    {
        var clock = new FakeTimeProvider();
        var queue = new ReceiptQueue(clock);
        for (var sent = 0; sent < run; sent++)
        {
            queue.Add(_ => { }).Settle(ReceiptState.Acknowledged);
        }

        clock.Advance(TimeSpan.FromSeconds(10));
        var afterPause = queue.Add(_ => { });
        clock.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal((isUrgent, false), (afterPause.IsUrgent, queue.Add(_ => { }).IsUrgent));
    }

    [Fact]
    public void AFullQueueWithholdsItsOldest()
    {
        var queue = new ReceiptQueue(TimeProvider.System);
        var sent = 0;
        var receipts = Enumerable.Range(0, ReceiptQueue.Capacity + 5).Select(_ => queue.Add(_ => sent++)).ToList();

        receipts.ForEach(receipt => receipt.Settle(ReceiptState.Acknowledged));

        Assert.Equal((ReceiptQueue.Capacity, true), (sent, queue.HasWithheld));
    }
}
