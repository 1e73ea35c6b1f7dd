using System.Text;
using System.Text.Json.Nodes;

namespace FieldKit.Gateway.Mqtt;

/// <summary>Announces each zone to Home Assistant as a device whose entities read the zone's retained topic.</summary>
internal sealed class ZoneDiscovery(Topics topics, string prefix)
{
    // "None" is how a template tells Home Assistant that a value is unknown.
    private static readonly Part[] Parts =
    [
        new("sensor", "state", "Coverage", "{{ value_json.state }}"),
        new("sensor", "depth", "Depth", "{{ value_json.depth }}"),
        new("sensor", "heat", "Heat", "{{ value_json.heat }}"),
        new("sensor", "temperature", "Temperature", "{{ value_json.temperature }}", "temperature", "°C"),
        new(
            "binary_sensor",
            "occupied",
            "Occupied",
            "{{ 'None' if value_json.occupied is none else 'ON' if value_json.occupied else 'OFF' }}",
            "occupancy"),
    ];

    /// <summary>Matches every announcement of the site.</summary>
    public static string Filter(Topics topics, string prefix) => $"{prefix}/+/{NodeId(topics)}/+/config";

    public List<Outgoing> Announce(string zone, string? name) =>
        [.. Parts.Select(part => new Outgoing(TopicOf(zone, part), Describe(zone, name ?? zone, part), Retain: true))];

    public List<Outgoing> Withdraw(string zone) => [.. Parts.Select(part => new Outgoing(TopicOf(zone, part), "", Retain: true))];

    private static string NodeId(Topics topics) => "fieldkit-" + Slug(topics.Site);

    /// <summary>Discovery ids hold only ASCII letters, digits, - and _. Two different texts never give the same one.</summary>
    private static string Slug(string text) => string.Concat(
        Encoding.UTF8.GetBytes(text)
            .Select(part => char.IsAsciiLetterOrDigit((char)part) || part == '-' ? $"{(char)part}" : $"_{part:x2}"));

    private string TopicOf(string zone, Part part) =>
        $"{prefix}/{part.Component}/{NodeId(topics)}/{Slug(zone)}__{part.Key}/config";

    private string Describe(string zone, string name, Part part)
    {
        var device = $"{NodeId(topics)}__{Slug(zone)}";
        var config = new JsonObject
        {
            ["name"] = part.Name,
            ["unique_id"] = $"{device}__{part.Key}",
            ["state_topic"] = topics.Zone(zone),
            ["value_template"] = part.Template,
            ["availability_topic"] = topics.Status,
            ["expire_after"] = CoveragePublisher.ValidForSeconds,
            ["device"] = new JsonObject
            {
                ["identifiers"] = new JsonArray(device),
                ["name"] = name,
                ["manufacturer"] = "FieldKit",
                ["model"] = "Zone",
            },
        };
        if (part.DeviceClass is not null)
        {
            config["device_class"] = part.DeviceClass;
        }

        if (part.Unit is not null)
        {
            config["unit_of_measurement"] = part.Unit;
        }

        return config.ToJsonString();
    }

    private sealed record Part(
        string Component, string Key, string Name, string Template, string? DeviceClass = null, string? Unit = null);
}
