using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class Zigbee2MqttTests
{
    private const string Hall = "zigbee2mqtt/hall";
    private const string Bridge = "zigbee2mqtt/bridge/state";
    private const string State = """{"temperature":21.4}""";

    private readonly Ear _ear = new();

    [Fact]
    public void AStateIsAReading() => Assert.Equal(
        new Reading("z2m:f2/hall east") { Temperature = 21.4, Occupied = true, Battery = 90, LinkQuality = 120 },
        _ear.Reading(
            "zigbee2mqtt/f2/hall east",
            """{"temperature":21.4,"occupancy":false,"presence":true,"battery":90,"linkquality":120}"""));

    [Theory]
    [InlineData("zigbee2mqtt/hall/set", State)]
    [InlineData("zigbee2mqtt/hall/set/options", State)]
    [InlineData("zigbee2mqtt/hall/get", State)]
    [InlineData("zigbee2mqtt/hall/action", "single")]
    [InlineData("zigbee2mqtt/hall/temperature", "21.4")]
    [InlineData("zigbee2mqtt/bridge/logging", State)]
    [InlineData("zigbee2mqtt/plug", """{"device_temperature":41,"linkquality":80}""")]
    public void WhatIsNotARoomsStateIsSkipped(string topic, string payload) => Assert.Empty(_ear.Hear(topic, payload));

    [Fact]
    public void AvailabilityBelongsToTheWholeName()
    {
        Assert.Equal([new NodeOffline("z2m:f2/hall")], _ear.Hear("zigbee2mqtt/f2/hall/availability", """{"state":"offline"}"""));
        Assert.Equal([new NodeOnline("z2m:f2/hall")], _ear.Hear("zigbee2mqtt/f2/hall/availability", "online"));
    }

    [Fact]
    public void AnUnchangedStateJustAfterARestartIsHistory()
    {
        _ear.Hear(Hall, State);
        _ear.Hear("zigbee2mqtt/stairs", State);
        Assert.False(_ear.One<LinkChanged>(Bridge, "offline").Up);
        Assert.True(_ear.One<LinkChanged>(Bridge, """{"state":"online"}""").Up);

        Assert.True(_ear.Reading(Hall, State).History);
        Assert.False(_ear.Reading(Hall, State).History);
        Assert.False(_ear.Reading("zigbee2mqtt/stairs", """{"temperature":30}""").History);
    }

    [Fact]
    public void AfterAPowerCutTheWholeCacheIsHistory()
    {
        _ear.Hear(Bridge, "online");
        _ear.Hear("zigbee2mqtt/bridge/devices", "[]");

        Assert.True(_ear.Reading(Hall, State).History);
        _ear.Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.False(_ear.Reading("zigbee2mqtt/stairs", State).History);
    }

    [Theory]
    [InlineData("\"2026-03-02T09:50:00+01:00\"")]
    [InlineData("1772441400000")]
    public void LastSeenDatesAStateAndShowsARepeat(string lastSeen)
    {
        var payload = $$"""{"temperature":21.4,"last_seen":{{lastSeen}}}""";

        Assert.Equal(600, _ear.Reading(Hall, payload).AgeSeconds);
        Assert.True(_ear.Reading(Hall, payload).History);
    }

    [Fact]
    public void ABridgeWhoseClockIsDaysBehindIsLiveFromItsSecondReport()
    {
        Assert.Equal(86_400, _ear.Reading(Hall, """{"temperature":21,"last_seen":"2026-03-01T09:00:00Z"}""").AgeSeconds);
        _ear.Clock.Advance(TimeSpan.FromMinutes(1));

        Assert.True(
            _ear.Reading(
                Hall,
                """{"temperature":21,"last_seen":"2026-03-01T09:01:00Z"}""") is { AgeSeconds: 0, History: false });
    }

    [Fact]
    public void OneOfTwoInstancesTakesDownOnlyItsOwnNodes()
    {
        var ear = new Ear(new DialectSettings { Zigbee2mqttTopics = ["z/east", "z/west"] });
        ear.Hear("z/east/hall", State);
        ear.Hear("z/west/stairs", State);

        Assert.Equal(["z2m:hall"], ear.One<LinkChanged>("z/east/bridge/state", "offline").Nodes);
    }
}
