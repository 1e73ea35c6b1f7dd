using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Mqtt.Outside;
using FieldKit.Gateway.Observations;
using FieldKit.Testing;
using Microsoft.Extensions.Time.Testing;

namespace FieldKit.Gateway.Tests.Mqtt;

public sealed class OutsideBrokerTests : IAsyncLifetime, IDisposable
{
    private const string Topic = "fieldkit/lab/node/a/reading";

    private readonly Mosquitto _broker = new();

    public Task InitializeAsync() => _broker.StartAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _broker.Dispose();

    [Fact]
    public async Task WhatWasRetainedIsHistoryButALiveRetainedPublishIsLive()
    {
        using var node = await WireClient.ConnectAsync(_broker.Port);
        await node.PublishAndWaitAsync("fieldkit/lab/node/a/status", "online", retain: true);
        await node.PublishAndWaitAsync(Topic, """{"temperature":20}""", retain: true);
        await using var gateway = await StartAsync();

        await node.PublishAndWaitAsync(Topic, """{"temperature":21}""", retain: true);

        await Wait.UntilAsync(() => gateway.Readings.Count == 2);
        Assert.Equal([(20, true), (21, false)], gateway.Readings.Select(reading => ((int)reading.Temperature!, reading.History)));
        Assert.True((await gateway.HearsAsync<NodeOnline>()).History);
    }

    [Fact]
    public async Task ARestartedGatewayGetsAsHistoryWhatItMissedAndWhatItHadNotStored()
    {
        using var node = await WireClient.ConnectAsync(_broker.Port);
        await node.PublishAndWaitAsync(
            "homeassistant/sensor/t/config",
            """{"uniq_id":"t","dev_cla":"temperature","unit_of_meas":"°C","stat_t":"plant/t"}""",
            retain: true);
        await using (var first = await StartAsync())
        {
            await node.PublishAndWaitAsync(Topic, """{"temperature":1}""");
            await first.HearsAsync<Reading>();
            first.CanStore = false;

            // More than the 20 that Mosquitto lets wait by default.
            for (var degrees = 2; degrees <= 40; degrees++)
            {
                await node.PublishAndWaitAsync(Topic, $$"""{"temperature":{{degrees}}}""");
            }

            await Wait.UntilAsync(() => first.Readings.Count(reading => !reading.History) == 40);
        }

        await node.PublishAndWaitAsync("plant/t", "41");
        await using var second = await StartAsync();

        Assert.Equal(Enumerable.Range(2, 40), second.Readings.Select(reading => (int)reading.Temperature!));
        Assert.All(second.Readings, reading => Assert.True(reading.History));
    }

    [Fact]
    public async Task WhatWasWithheldIsFetchedAgainWhenTheDiskIsBack()
    {
        await using var gateway = await StartAsync();
        using var node = await WireClient.ConnectAsync(_broker.Port);
        gateway.CanStore = false;
        await node.PublishAndWaitAsync(Topic, """{"temperature":20}""");
        await gateway.HearsAsync<Reading>();

        gateway.Held.Single().Withhold();
        gateway.CanStore = true;

        Assert.Equal(20, (await gateway.HearsAsync<Reading>(reading => reading.History)).Temperature);
    }

    [Fact]
    public async Task AfterTheBrokerRestartsTheGatewayResubscribesAndRetainsItsZonesAgain()
    {
        var snapshot = new Snapshot { Plan = TestTransport.Plan(), Zones = [new ZoneView("hall", 1)] };
        await using var gateway = await StartAsync();
        gateway.Transport.Publish(snapshot);

        _broker.Kill();
        await Wait.UntilAsync(() => gateway.Transport.Fault is not null);
        await _broker.StartAsync();
        await Wait.UntilAsync(() => gateway.Transport.Fault is null);

        using var node = await WireClient.ConnectAsync(_broker.Port);
        await node.PublishAndWaitAsync(Topic, """{"temperature":20}""");
        Assert.False((await gateway.HearsAsync<Reading>()).History);
        Assert.Equal([false, true, false, true], gateway.Heard.OfType<LinkChanged>().Select(link => link.Up));
        await node.SubscribeAsync("fieldkit/lab/zone/+");
        gateway.Transport.Publish(snapshot);
        Assert.Equal("fieldkit/lab/zone/hall", (await node.MessageAsync()).Topic);
    }

    [Fact]
    public async Task TwoSitesOnOneBrokerKeepToThemselves()
    {
        await using var north = await StartAsync("north");
        await using var south = await StartAsync("south");
        using var node = await WireClient.ConnectAsync(_broker.Port);
        await node.PublishAndWaitAsync("fieldkit/north/node/a/reading", """{"temperature":1}""");
        await node.PublishAndWaitAsync("fieldkit/south/node/a/reading", """{"temperature":2}""");
        await node.SubscribeAsync("fieldkit/+/node/a/duty");

        await south.HearsAsync<Reading>();
        await north.HearsAsync<Reading>();
        south.Transport.Send(new Duty("a", Sense: true, 10));

        Assert.Equal("fieldkit/south/node/a/duty", (await node.MessageAsync()).Topic);
        Assert.Equal((1, 2), (Assert.Single(north.Readings).Temperature, Assert.Single(south.Readings).Temperature));
        Assert.Equal(0, north.Transport.Counters[MqttCount.Reconnects] + south.Transport.Counters[MqttCount.Reconnects]);
    }

    [Fact]
    public async Task ItsStatusIsOfflineAfterItStopsAndAfterItIsCutOff()
    {
        await using var gateway = await StartAsync();
        using var reader = await WireClient.ConnectAsync(_broker.Port);
        await reader.SubscribeAsync("fieldkit/+/status");
        Assert.Equal(("fieldkit/lab/status", "online", true), await reader.MessageAsync());

        using var usurper = await WireClient.ConnectAsync(_broker.Port, change: connect => connect.ClientId = "fieldkit-lab");
        Assert.Equal("offline", (await reader.MessageAsync()).Payload);
        Assert.Equal("online", (await reader.MessageAsync()).Payload);
        await gateway.DisposeAsync();

        Assert.Equal("offline", (await reader.MessageAsync()).Payload);
    }

    [Fact]
    public async Task ATopicThatDiscoveryNamesLaterIsSubscribedTo()
    {
        await using var gateway = await StartAsync();
        using var node = await WireClient.ConnectAsync(_broker.Port);
        await node.PublishAndWaitAsync("plant/t", "21", retain: true);

        await node.PublishAndWaitAsync(
            "homeassistant/sensor/t/config",
            """{"uniq_id":"t","dev_cla":"temperature","stat_t":"plant/t"}""");

        Assert.Equal("ha:t", (await gateway.HearsAsync<Reading>()).Node);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ABrokerWithoutMqttFiveIsUsedWithTheOlderVersion(bool answers)
    {
        using var old = new OldBroker(_broker.Port, answers);
        await using var gateway = await StartAsync(port: old.Port);
        using var node = await WireClient.ConnectAsync(_broker.Port);

        await node.PublishAndWaitAsync(Topic, """{"temperature":20}""");

        Assert.False((await gateway.HearsAsync<Reading>()).History);
    }

    [Fact]
    public void MessagesAreLiveOnlyWhileOwnMarkersComeBackInTime()
    {
        var clock = new FakeTimeProvider();
        var marker = new BacklogMarker(clock);
        var late = marker.Next();
        marker.Returned(new BacklogMarker(clock).Next());
        Assert.False(marker.IsLive);

        clock.Advance(BacklogMarker.MostLag);
        marker.Returned(late);
        Assert.False(marker.IsLive);
        marker.Returned(marker.Next());
        Assert.True(marker.IsLive);
        clock.Advance(BacklogMarker.MostLag);
        Assert.False(marker.IsLive);
    }

    private async Task<TestTransport> StartAsync(string site = "lab", int? port = null)
    {
        var settings = new MqttSettings { Broker = new() { Address = new Uri($"mqtt://127.0.0.1:{port ?? _broker.Port}") } };
        var gateway = await TestTransport.StartAsync(settings, plan: TestTransport.Plan(site));
        await Wait.UntilAsync(() => gateway.Transport.Fault is null);
        return gateway;
    }
}
