using System.Text.Json;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Mqtt;
using Microsoft.Extensions.Time.Testing;

namespace FieldKit.Gateway.Tests.Mqtt;

public class CoveragePublisherTests
{
    private static readonly ZoneView Hall = new("f2/hall", 1) { Depth = 1, State = CoverageState.Ok, Temperature = 20 };
    private static readonly ZoneView Stairs = new("stairs", 1);

    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2026, 3, 2, 9, 0, 0, TimeSpan.Zero));
    private readonly List<Outgoing> _sent = [];
    private CoveragePublisher _publisher;

    public CoveragePublisherTests() => _publisher = new CoveragePublisher(new Topics("lab"), null, _sent.Add, _clock);

    [Fact]
    public void ZonesAndSummaryAreRetainedAndSayHowLongTheyHold()
    {
        var sent = Publish(1, Hall, Stairs);

        Assert.Equal(
            ["fieldkit/lab/zone/f2%2Fhall", "fieldkit/lab/zone/stairs", "fieldkit/lab/coverage"],
            sent.Select(message => message.Topic));
        Assert.All(sent, message => Assert.True(message.Retain));
        Assert.All(sent, message => Assert.EndsWith("""
            "as_of":"2026-03-02T09:00:00.000Z","valid_for_s":15}
            """, message.Payload, StringComparison.Ordinal));
        var stairs = JsonElement.Parse(sent[1].Payload);
        Assert.Equal(("blind", "unknown"), (stairs.GetProperty("state").GetString(), stairs.GetProperty("heat").GetString()));
        Assert.Equal(JsonValueKind.Null, stairs.GetProperty("detect_within_s").ValueKind);
        Assert.Equal(1, JsonElement.Parse(sent[2].Payload).GetProperty("zones_blind").GetInt32());
    }

    [Fact]
    public void AnAlarmGoesAtOnceAndATemperatureWithinASecond()
    {
        Publish(1, Hall, Stairs);

        Assert.Empty(Publish(1, Hall with { Temperature = 21 }, Stairs));
        Assert.Contains(
            "\"heat\":\"alarm\"",
            Publish(2, Hall, Stairs with { Heat = HeatLevel.Alarm })[0].Payload,
            StringComparison.Ordinal);
        _clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Single(Publish(2, Hall with { Temperature = 21 }, Stairs with { Heat = HeatLevel.Alarm }));
    }

    [Fact]
    public void EverythingIsSentAgainWellWithinItsValidity()
    {
        var sent = new List<Outgoing>();
        for (var second = 0; second < CoveragePublisher.ValidForSeconds; second++)
        {
            sent.AddRange(Publish(1, Hall));
            _clock.Advance(TimeSpan.FromSeconds(1));
        }

        Assert.Equal([3, 3], sent.CountBy(message => message.Topic).Select(topic => topic.Value));
    }

    [Fact]
    public void AZoneIsAnnouncedOnceAndWithdrawnWithItsRetainedMessage()
    {
        _publisher = new CoveragePublisher(
            new Topics("lab"), new ZoneDiscovery(new Topics("lab"), "homeassistant"), _sent.Add, _clock);
        var announced = Publish(1, Hall).Where(message => message.Topic.EndsWith("/config", StringComparison.Ordinal)).ToList();
        Assert.Equal(5, announced.Count);
        Assert.All(
            announced,
            message => Assert.Matches("^homeassistant/(binary_)?sensor/[a-zA-Z0-9_-]+/[a-zA-Z0-9_-]+/config$", message.Topic));
        var config = JsonElement.Parse(announced[0].Payload);
        Assert.Equal("fieldkit/lab/zone/f2%2Fhall", config.GetProperty("state_topic").GetString());
        Assert.Equal(15, config.GetProperty("expire_after").GetInt32());

        var cleared = Publish(2).Where(message => message is { Payload: "", Retain: true }).Select(message => message.Topic);

        Assert.Equal(announced.Select(message => message.Topic).Prepend("fieldkit/lab/zone/f2%2Fhall"), cleared);
    }

    private List<Outgoing> Publish(long revision, params ZoneView[] zones)
    {
        _sent.Clear();
        _publisher.Publish(
            new Snapshot { Plan = TestTransport.Plan(), Revision = revision, AsOf = _clock.GetUtcNow(), Zones = zones },
            epoch: 0);
        return [.. _sent];
    }
}
