using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class MappingTests
{
    [Fact]
    public void AMappingTakesItsNodeFromTopicAndPayloadAndConvertsTheUnit()
    {
        var mapping = new TopicMapping
        {
            Topic = "plant/+/climate/#",
            Node = "{1}-{2}-{meta.id}",
            Temperature = "values[1].t",
            Unit = "K",
            Occupied = "pir",
            Interval = 60,
        };

        Assert.Equal(
            [
                new NodeDescribed("b1-f2/east-7") { IntervalSeconds = 60 },
                new Reading("b1-f2/east-7") { Temperature = 21.85, Occupied = true },
            ],
            new Ear(new() { Mappings = [mapping] }).Hear(
                "plant/b1/climate/f2/east",
                """{"meta":{"id":7},"values":[0,{"t":295}],"pir":"ON"}"""));
    }

    [Fact]
    public void AMappingReplacesTheDialectOfItsTopics()
    {
        var mapping = new TopicMapping
        {
            Topic = "shellies/+/sensor/temperature",
            Node = "shelly:{1}",
            Temperature = "$",
            Unit = "F",
        };

        Assert.Equal(
            [new Reading("shelly:ht") { Temperature = 20 }],
            new Ear(new() { Mappings = [mapping] }).Hear("shellies/ht/sensor/temperature", "68"));
    }

    [Fact]
    public void EveryFaultOfAMappingIsNamed()
    {
        var settings = new DialectSettings
        {
            Mappings = [new() { Topic = "a/#/b", Node = "{3}", Temperature = "a..b", Unit = "R" }, new() { Topic = "+" }],
        };

        Assert.Collection(
            settings.Faults(),
            fault => Assert.StartsWith("mapping 1: topic 'a/#/b'", fault, StringComparison.Ordinal),
            fault => Assert.StartsWith("mapping 1: unit 'R'", fault, StringComparison.Ordinal),
            fault => Assert.StartsWith("mapping 1: node '{3}'", fault, StringComparison.Ordinal),
            fault => Assert.StartsWith("mapping 1: 'a..b'", fault, StringComparison.Ordinal),
            fault => Assert.StartsWith("mapping 2: it reads nothing", fault, StringComparison.Ordinal));
    }
}
