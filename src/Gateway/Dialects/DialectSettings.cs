using FieldKit.Gateway.Mqtt;

namespace FieldKit.Gateway.Dialects;

/// <summary>Where other firmware publishes, and how to read firmware that has no dialect.</summary>
internal sealed record DialectSettings
{
    /// <summary>The base topic of each Zigbee2MQTT instance.</summary>
    public IReadOnlyList<string> Zigbee2mqttTopics { get; init; } = ["zigbee2mqtt"];

    /// <summary>The prefix of Home Assistant discovery.</summary>
    public string DiscoveryPrefix { get; init; } = "homeassistant";

    public IReadOnlyList<TopicMapping> Mappings { get; init; } = [];

    /// <summary>Further filters to subscribe to on an outside broker, for nodes under longer prefixes.</summary>
    public IReadOnlyList<string> ExtraTopics { get; init; } = [];

    public IEnumerable<string> Faults() => Zigbee2mqttTopics.Append(DiscoveryPrefix)
        .Where(topic => !TopicFilter.IsTopic(topic))
        .Select(topic => $"'{topic}' cannot start a topic: it is empty or has a wildcard")
        .Concat(ExtraTopics.Where(filter => !TopicFilter.IsValid(filter)).Select(filter => $"'{filter}' is no MQTT topic filter"))
        .Concat(Mappings.SelectMany(FaultsOf));

    private static IEnumerable<string> FaultsOf(TopicMapping mapping, int index) =>
        MappedDialect.FaultsOf(mapping).Select(fault => $"mapping {index + 1}: {fault}");
}

/// <summary>Reads one family of topics. A path is <c>a.b[0].c</c>, or <c>$</c> for the whole payload.</summary>
internal sealed record TopicMapping
{
    /// <summary>A topic filter, such as <c>plant/+/climate</c>.</summary>
    public string Topic { get; init; } = "";

    /// <summary>The node's id; <c>{1}</c> is what the first wildcard matched, and <c>{a.b}</c> a payload value.</summary>
    public string Node { get; init; } = "{1}";

    public string? Temperature { get; init; }

    /// <summary><c>C</c>, <c>F</c> or <c>K</c>.</summary>
    public string Unit { get; init; } = "C";

    public string? Occupied { get; init; }

    public string? Battery { get; init; }

    public string? Rssi { get; init; }

    /// <summary>Seconds between reports, when known.</summary>
    public double? Interval { get; init; }
}
