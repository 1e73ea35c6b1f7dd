using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class FieldKitDialectTests
{
    private const string Topic = "fieldkit/lab/node/a/reading";

    private readonly Ear _ear = new();

    [Fact]
    public void AReadingHasAllItsValues() => Assert.Equal(
        new Reading("a") { Temperature = 21.5, Occupied = true, Battery = 87, Rssi = -61, Boot = 3, Seq = 12, AgeSeconds = 4 },
        _ear.Reading(
            Topic,
            """{"temperature":21.5,"occupied":true,"battery":87,"rssi":-61,"boot":3,"seq":12,"age_s":4,"new":1}"""));

    [Theory]
    [InlineData("""{}""", null)]
    [InlineData("""{"temperature":"21.5"}""", 21.5)]
    [InlineData("\uFEFF{\"temperature\":21.5}\0", 21.5)]
    [InlineData("""{"temperature":null}""", double.NaN)]
    [InlineData("""{"temperature": nan,"seq":1}""", double.NaN)]
    [InlineData("""{"temperature":"21,5"}""", double.NaN)]
    [InlineData("""{"temperature":1e999}""", double.NaN)]
    [InlineData("""{"temperature":[21]}""", double.NaN)]
    public void ATemperatureThatIsNoNumberIsAFailedProbe(string payload, double? expected) =>
        Assert.Equal(expected, _ear.Reading(Topic, payload).Temperature);

    [Theory]
    [InlineData("-5")]
    [InlineData("\"soon\"")]
    public void AReadingWithASenselessAgeIsHistory(string age) =>
        Assert.True(_ear.Reading(Topic, $$"""{"temperature":20,"age_s":{{age}}}""").History);

    [Theory]
    [InlineData(Topic, "21.5")]
    [InlineData(Topic, "{")]
    [InlineData(Topic, """{"temperature":"\ud800"}""")]
    [InlineData("fieldkit/lab/node/a/status", "dozing")]
    public void AnythingElseIsMalformed(string topic, string payload) =>
        Assert.Throws<FormatException>(() => _ear.Hear(topic, payload));

    [Fact]
    public void DeepNestingAndLongIdsAreMalformed()
    {
        Assert.Throws<FormatException>(() => _ear.Hear(Topic, new string('[', 100_000)));
        Assert.Throws<FormatException>(() => _ear.Hear($"fieldkit/lab/node/{new string('a', 257)}/reading", "{}"));
    }

    [Fact]
    public void StatusesAreRead()
    {
        Assert.Equal([new NodeOnline("a", TakesDuties: true)], _ear.Hear("fieldkit/lab/node/a/status", "online\n"));
        Assert.Equal([new NodeAsleep("a")], _ear.Hear("fieldkit/lab/node/a/status", "asleep"));
        Assert.Equal([new NodeOffline("a")], _ear.Hear("fieldkit/lab/node/a/status", "offline"));
        Assert.False(_ear.Knows("fieldkit/other/node/a/status", "online"));
    }

    [Fact]
    public void AnyIdSurvivesItsTopic()
    {
        const string Id = "f2/hall #1+50% ü";
        _ear.Dialects.Order(new Duty(Id, Sense: true, 10));

        var topic = Assert.Single(_ear.Sent).Topic;
        Assert.Equal("fieldkit/lab/node/f2%2Fhall %231%2B50%25 ü/duty", topic);
        Assert.Equal(Id, _ear.Reading(topic.Replace("/duty", "/reading", StringComparison.Ordinal), "{}").Node);
    }
}
