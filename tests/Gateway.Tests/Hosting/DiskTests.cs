using System.Net;
using FieldKit.Gateway.Tests.Mqtt;
using FieldKit.Gateway.Tests.Storage;
using FieldKit.Testing;
using MQTTnet.Packets;

namespace FieldKit.Gateway.Tests.Hosting;

/// <summary>The whole service on a disk that loses power or fails.</summary>
public sealed class DiskTests
{
    private const string Topic = "fieldkit/flat/node/hall-01/reading";

    private readonly SimulatedDisk _disk = new();

    [Fact]
    public async Task WhatWasAcknowledgedSurvivesAPowerCutRightAfterIt()
    {
        // A slow disk, so that an answer which did not wait for it would come first.
        _disk.BeforeChange = () => Thread.Sleep(20);
        await using var gateway = await TestGateway.StartAsync(settings => settings with { NoAuth = true }, _disk);
        using var node = await WireClient.ConnectAsync(gateway.Parts.Mqtt.EndPoint!.Port, "hall-01");
        (Func<Task> Change, string Route, string Expected)[] steps =
        [
            (() => node.PublishAndWaitAsync(Topic, """{"temperature": 21.75}"""), "readings", "21.75"),
            (() => gateway.Http.DoAsync("PUT", "positions/hall-02/node", """{"node": "fitted"}"""), "positions/hall-02",
                "fitted"),
            (() => gateway.Http.DoAsync("PUT", "plan", TestGateway.Plan.Replace("k: 2", "k: 7")), "coverage/zones/hall",
                "\"k\":7"),
        ];
        foreach (var (change, route, expected) in steps)
        {
            await change();

            await using var after = await TestGateway.StartAsync(
                settings => settings with { NoAuth = true, Plan = null }, _disk.AfterPowerCut(new Random(1)));
            Assert.Contains(expected, await after.Http.GetStringAsync(route));
        }
    }

    [Fact]
    public async Task WhileTheDiskFailsAlarmsStillShowAndNothingIsAcknowledged()
    {
        await using var gateway = await TestGateway.StartAsync(settings => settings with { NoAuth = true }, _disk);
        using var node = await WireClient.ConnectAsync(gateway.Parts.Mqtt.EndPoint!.Port, "hall-01");
        using var stream = await EventReader.OpenAsync(gateway.Http, "events");
        _disk.Broken = true;

        foreach (var temperature in (int[])[21, 40, 60, 80])
        {
            node.Publish(Topic, $$"""{"temperature": {{temperature}}}""", qos: 1);
        }

        await gateway.Http.UntilAsync("coverage", coverage => coverage.Text("heat") == "alarm");
        Assert.Equal("storage", (await stream.NextAsync("fault")).Text("fault"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await gateway.Http.GetAsync("/healthz")).StatusCode);
        Assert.Equal(
            HttpStatusCode.ServiceUnavailable, (await gateway.Http.CallAsync("DELETE", "positions/hall-02/node")).StatusCode);
        Assert.Equal("hall-02", (await gateway.Http.GetJsonAsync("positions/hall-02")).Text("node"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await gateway.Http.CallAsync("POST", "alarms/acknowledge")).StatusCode);
        await gateway.Http.UntilAsync("coverage/zones/hall", zone => zone.GetProperty("acknowledged").GetBoolean());
        await node.PingAsync();

        _disk.Broken = false;

        await node.NextAsync<MqttPubAckPacket>();
        await Wait.UntilAsync(() => gateway.Http.GetAsync("/healthz"), response => response.IsSuccessStatusCode);
    }
}
