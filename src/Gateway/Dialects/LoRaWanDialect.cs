using System.Text.Json;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>Uplinks from ChirpStack 4 and The Things Stack. Their keys depend on each device's codec.</summary>
internal sealed class LoRaWanDialect(Func<string, bool> isFitted) : IDialect
{
    private const string Prefix = "lorawan:";

    /// <summary>A value under "battery" up to this is taken for volts, which tell no percentage.</summary>
    private const double MostVolts = 5;

    // Keys in order of preference, in lower case and without punctuation.
    private static readonly string[] Temperatures =
    [
        "temperature", "temp", "tempc", "airtemperature", "ambienttemperature", "tempcsht", "tempcds", "tempc1",
        "temperature1", "temperaturesensor",
    ];

    private static readonly string[] Presences = ["occupied", "occupancy", "presence", "motion", "pir"];
    private static readonly string[] Percentages = ["batterypercent", "batterypercentage", "batterylevel"];

    /// <summary>The nodes whose codec has given a known key; their other frames are no problem.</summary>
    private readonly NodeMemory<object> _understood = new();

    public IEnumerable<string> Filters => ["application/+/device/+/event/up", "v3/+/devices/+/up"];

    public bool Read(Message message, List<Observation> heard)
    {
        switch (message.Topic.Split('/'))
        {
            case ["application", _, "device", var eui, "event", "up"]:
                var up = message.Object;
                ReadUplink(
                    up.At("deviceInfo").At("devEui").AsText() ?? eui, up.At("object"), up.At("fCnt"), up.At("rxInfo"), heard);
                return true;
            case ["v3", _, "devices", _, "up"]:
                var id = message.Object.At("end_device_ids").At("dev_eui").AsText()
                    ?? throw new FormatException("the uplink has no dev_eui");
                var uplink = message.Object.At("uplink_message");
                ReadUplink(id, uplink.At("decoded_payload"), uplink.At("f_cnt"), uplink.At("rx_metadata"), heard);
                return true;
            case ["application", _, "device", ..] or ["v3", _, "devices", ..]:
                return true;
            default:
                return false;
        }
    }

    public string? NodeOf(string topic) =>
        topic.Split('/') is ["application", _, "device", var eui, "event", "up"] ? NodeWith(eui) : null;

    /// <summary>The first of the keys that is there. Cayenne LPP puts a value under its channel number.</summary>
    private static JsonElement Find(JsonElement values, params string[] keys)
    {
        var members = values.Members()
            .ToLookup(member => string.Concat(member.Name.Where(char.IsLetterOrDigit)).ToLowerInvariant());
        var value = keys.SelectMany(key => members[key]).Select(member => member.Value).FirstOrDefault();
        return value.ValueKind == JsonValueKind.Object
            ? value.Members().Where(member => member.Name.All(char.IsAsciiDigit)).Select(member => member.Value).FirstOrDefault()
            : value;
    }

    /// <summary>Some codecs count movements instead of saying true.</summary>
    private static bool? PresenceOf(JsonElement value) => value.AsNumber() is { } count ? count > 0 : value.AsFlag();

    /// <summary>One server writes an EUI in upper case and the other in lower; it may be fitted in either.</summary>
    private string NodeWith(string eui) =>
        Array.Find([Prefix + eui, Prefix + eui.ToLowerInvariant(), Prefix + eui.ToUpperInvariant()], id => isFitted(id))
            ?? Prefix + eui;

    private void ReadUplink(string eui, JsonElement values, JsonElement frame, JsonElement receivers, List<Observation> heard)
    {
        var node = NodeWith(eui);
        var reading = new Reading(node)
        {
            Temperature = Find(values, Temperatures).AsTemperature(),
            Occupied = Sightings.AnyPresence(Presences.Select(key => PresenceOf(Find(values, key)))),
            Battery = Find(values, Percentages).AsPercent()
                ?? (Find(values, "battery").AsPercent() is > MostVolts and var percent ? percent : null),
            Rssi = receivers.Items().Max(receiver => receiver.At("rssi").AsDbm()),
            Seq = frame.AsWhole(),
        };
        var understood = reading is { Temperature: null, Occupied: null } ? _understood.Find(node) : _understood.Of(node);
        var keys = string.Join(", ", values.Members().Select(member => member.Name).Take(12));
        heard.Add(new NodeDescribed(node)
        {
            Aliases = [.. new[] { Prefix + eui.ToLowerInvariant(), Prefix + eui.ToUpperInvariant() }.Where(id => id != node)],
            Problem = understood is not null ? ""
                : keys.Length == 0 ? "Its uplink is not decoded: give the device a codec on the network server."
                : $"Its uplink has no temperature under a known key ({keys}): add a mapping.",
        });
        heard.AddReading(reading);
    }
}
