using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class EspHomeTests
{
    private readonly Ear _ear = new();

    [Theory]
    [InlineData("68.0", 20)]
    [InlineData("nan", double.NaN)]
    [InlineData("None", double.NaN)]
    public void DiscoverySaysWhichValueIsATemperatureAndInWhatUnit(string payload, double expected)
    {
        Declare("attic", "sensor", "probe", "temperature", "°F");
        Declare("attic", "sensor", "temperature", "humidity", "%");

        Assert.Equal([new Reading("esphome:attic") { Temperature = expected }], _ear.Hear("attic/sensor/probe/state", payload));
        Assert.Empty(_ear.Hear("attic/sensor/temperature/state", "45"));
        Assert.Equal([new NodeOffline("esphome:attic")], _ear.Hear("attic/status", "offline"));
    }

    [Fact]
    public void WithoutDiscoveryNothingIsGuessedAndTheNodeSaysWhy()
    {
        var heard = Assert.Single(_ear.Hear("attic/sensor/temperature/state", "21"));

        Assert.Contains("discovery", Assert.IsType<NodeDescribed>(heard).Problem, StringComparison.Ordinal);
        Assert.False(_ear.Knows("homeassistant/status", "online"));
        Assert.Equal("", Declare("attic", "sensor", "temperature", "temperature", "°C").OfType<NodeDescribed>().Single().Problem);
    }

    [Fact]
    public void NodesWithTheSameDefaultUniqueIdStayApart()
    {
        var heard = Declare("attic", "sensor", "t", "temperature", "°C").Concat(
            Declare("cellar", "sensor", "t", "temperature", "°C"));

        Assert.All(heard, described => Assert.Null(Assert.IsType<NodeDescribed>(described).Aliases));
        Assert.Equal("esphome:cellar", _ear.Reading("cellar/sensor/t/state", "9").Node);
    }

    [Fact]
    public void ARoomIsVacantOnlyWhenEveryDetectorSaysSo()
    {
        Declare("attic", "binary_sensor", "pir", "motion", "");
        Declare("attic", "binary_sensor", "radar", "occupancy", "");
        _ear.Hear("attic/binary_sensor/radar/state", "ON");

        Assert.True(_ear.Reading("attic/binary_sensor/pir/state", "OFF").Occupied);
        Assert.False(_ear.Reading("attic/binary_sensor/radar/state", "OFF").Occupied);
    }

    [Fact]
    public void ANodeCannotRedefineAnothersUnit()
    {
        Declare("attic", "sensor", "t", "temperature", "°C");
        const string Forged =
            """{"dev_cla":"temperature","unit_of_meas":"°F","stat_t":"attic/sensor/t/state","avty_t":"attic/status"}""";

        Assert.Empty(_ear.Hear("homeassistant/sensor/cellar/t/config", Forged, sender: "esphome:cellar"));
        Assert.Equal(90, _ear.Reading("attic/sensor/t/state", "90").Temperature);
    }

    private List<Observation> Declare(string node, string component, string id, string kind, string unit) => _ear.Hear(
        $"homeassistant/{component}/{node}/{id}/config",
        $$"""
        {"dev_cla":"{{kind}}","unit_of_meas":"{{unit}}",
        "stat_t":"{{node}}/{{component}}/{{id}}/state","uniq_id":"ESP{{component}}{{id}}"}
        """);
}
