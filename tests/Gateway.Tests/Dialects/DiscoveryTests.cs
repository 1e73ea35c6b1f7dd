using System.Text.Json;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class DiscoveryTests
{
    private const string Config = "homeassistant/sensor/t1/config";
    private const string ZigbeeEntity = """
        {"unique_id":"0xaa_temperature","device_class":"temperature","unit_of_measurement":"°C",
        "state_topic":"zigbee2mqtt/hall","value_template":"{{ value_json.temperature }}"}
        """;

    private readonly Ear _ear = new();

    [Theory]
    [InlineData(null, "21.5", 21.5)]
    [InlineData("{{ value | float }}", "21.5", 21.5)]
    [InlineData("{{value_json.a.b}}", """{"a":{"b":21.5}}""", 21.5)]
    [InlineData("""{{ value_json["a b"]['c'][1] }}""", """{"a b":{"c":[0,"21.5"]}}""", 21.5)]
    [InlineData("{{ value_json.t | float(0) | round(1) }}", """{"t":21.46}""", 21.5)]
    [InlineData("{{ value_json.t | int }}", """{"t":21.9}""", 21.0)]
    [InlineData("{{ value_json.t | default(0) }}", """{"t":null}""", double.NaN)]
    [InlineData("{{ value_json.t | default(0) }}", """{"h":40}""", null)]
    public void TheUsualTemplatesAreEvaluated(string? template, string payload, double? expected)
    {
        _ear.Hear(Config, Declared(template));

        Assert.Equal(expected, _ear.Hear("plant/t1", payload).OfType<Reading>().SingleOrDefault()?.Temperature);
    }

    [Theory]
    [InlineData("{{ value_json.t / 10 }}")]
    [InlineData("{{ value_json.t | multiply(0.1) }}")]
    [InlineData("{{ value_json.t | round(1, 'floor') }}")]
    [InlineData("{{ value_json.t }}0")]
    [InlineData("{% if value_json.ok %}{{ value_json.t }}{% endif %}")]
    public void AnyOtherTemplateIsReportedAndNeverGuessed(string template)
    {
        Assert.Contains(template, _ear.One<NodeDescribed>(Config, Declared(template)).Problem, StringComparison.Ordinal);
        Assert.Empty(_ear.Hear("plant/t1", """{"t":215,"ok":true}"""));
    }

    [Fact]
    public void ADeviceSharesItsBatteryPresenceAndAvailabilityAndCanBeRemoved()
    {
        var heard = _ear.Hear("homeassistant/device/d1/config", """
            {"~":"plant/d1","stat_t":"~/state","avty":[{"t":"~/up","pl_avail":"1","pl_not_avail":"0"}],"dev":{"ids":"d1"},"cmps":{
            "t":{"p":"sensor","uniq_id":"t","dev_cla":"temperature","unit_of_meas":"°F",
                "val_tpl":"{{value_json.t}}","exp_aft":120},
            "c":{"p":"sensor","uniq_id":"c","dev_cla":"temperature","ent_cat":"diagnostic","val_tpl":"{{value_json.c}}"},
            "b":{"p":"sensor","uniq_id":"b","dev_cla":"battery","val_tpl":"{{value_json.b}}"},
            "o":{"p":"binary_sensor","uniq_id":"o","dev_cla":"occupancy","pl_on":true,"pl_off":false,
                "val_tpl":"{{value_json.o}}"}}}
            """).Cast<NodeDescribed>().ToList();
        Assert.Equal(
            [("ha:t", 48, "device:d1"), ("ha:o", null, "device:d1")],
            heard.Select(node => (node.Node, (int?)node.IntervalSeconds, node.Aliases![0])));

        Assert.Equal(
            [
                new Reading("ha:t") { Temperature = 20, Battery = 50, Occupied = true },
                new Reading("ha:o") { Battery = 50, Occupied = true },
            ],
            _ear.Hear("plant/d1/state", """{"t":68,"c":140,"b":50,"o":true}"""));
        Assert.Equal([new NodeOffline("ha:t"), new NodeOffline("ha:o")], _ear.Hear("plant/d1/up", "0"));
        Assert.Contains("plant/d1/state", _ear.Dialects.Filters());
        Assert.Equal([new NodeOffline("ha:t"), new NodeOffline("ha:o")], _ear.Hear("homeassistant/device/d1/config", ""));
        Assert.False(_ear.Knows("plant/d1/state", """{"t":68}"""));
    }

    [Fact]
    public void ADeviceThatADialectKnowsIsOneNodeWithTwoNames()
    {
        var described = _ear.One<NodeDescribed>(Config, ZigbeeEntity);

        Assert.Equal(("z2m:hall", "ha:0xaa_temperature"), (described.Node, Assert.Single(described.Aliases!)));
        Assert.Equal("z2m:hall", _ear.Reading("zigbee2mqtt/hall", """{"temperature":20}""").Node);
    }

    [Fact]
    public void FittedByItsUniqueIdItStillGetsNothingFreshFromTheCache()
    {
        var ear = Ear.Fitted("ha:0xaa_temperature");
        ear.Hear(Config, ZigbeeEntity);
        Assert.Contains(
            new Reading("ha:0xaa_temperature") { Temperature = 20 },
            ear.Hear("zigbee2mqtt/hall", """{"temperature":20}"""));
        ear.Hear("zigbee2mqtt/bridge/state", "online");

        Assert.Contains(
            new Reading("ha:0xaa_temperature") { Temperature = 20, History = true },
            ear.Hear("zigbee2mqtt/hall", """{"temperature":20}"""));
    }

    [Fact]
    public void TheGatewaysOwnZonesAreNoSensors()
    {
        var announced = new ZoneDiscovery(new Topics("lab"), "homeassistant").Announce("hall", null);

        Assert.Empty(announced.SelectMany(message => _ear.Hear(message.Topic, message.Payload)));
        Assert.Empty(_ear.Hear("fieldkit/lab/zone/hall", """{"temperature":20}"""));
    }

    [Fact]
    public void NoFilterCoversAnother()
    {
        _ear.Hear(Config, ZigbeeEntity);
        var filters = _ear.Dialects.Filters();

        Assert.All(filters, filter => Assert.Single(filters, other => TopicFilter.Covers(other, filter)));
    }

    private static string Declared(string? template) =>
        JsonSerializer.Serialize(
            new { uniq_id = "t1", dev_cla = "temperature", unit_of_meas = "°C", stat_t = "plant/t1", val_tpl = template });
}
