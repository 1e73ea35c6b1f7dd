using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>The first generation of Shelly: one bare value to a topic.</summary>
internal sealed class ShellyGen1Dialect : IDialect
{
    public const string Prefix = "shelly:";

    private const string Root = "shellies/";
    private const double BatterySeconds = 12 * 3600;
    private const double UsbSeconds = 600;

    private readonly NodeMemory<Device> _devices = new();

    public IEnumerable<string> Filters =>
        [Root + "+/online", Root + "+/sensor/+", Root + "+/ext_temperature/0", Root + "+/status", Root + "+/info"];

    public bool Read(Message message, List<Observation> heard)
    {
        if (NodeOf(message.Topic) is not { } node)
        {
            return message.Topic.StartsWith(Root, StringComparison.Ordinal);
        }

        var reading = new Reading(node);
        switch (message.IsEmpty ? "" : message.Topic[(Root.Length + node.Length - Prefix.Length + 1)..])
        {
            case "sensor/temperature":
                heard.Add(Described(node));
                var bare = _devices.Of(node).Failed ? double.NaN : message.Bare.AsTemperature();
                heard.Add(reading with { Temperature = bare, UnitUnknown = true });
                break;
            case "sensor/error":
                _devices.Of(node).Failed = message.Bare.AsNumber() != 0;
                heard.AddReading(reading with { Temperature = _devices.Of(node).Failed ? double.NaN : null });
                break;
            case "sensor/ext_power":
                _devices.Of(node).OnUsb = message.Bare.AsFlag() == true;
                heard.Add(Described(node));
                break;
            case "sensor/battery":
                heard.AddReading(reading with { Battery = _devices.Of(node).OnUsb ? null : message.Bare.AsPercent() });
                break;
            case "sensor/motion":
                _devices.Of(node);
                heard.AddReading(reading with { Occupied = message.Bare.AsFlag() });
                break;
            case "ext_temperature/0":
                // The add-on is always in °C, and says 999 for a probe that is gone.
                _devices.Of(node);
                var celsius = message.Bare.AsTemperature();
                heard.Add(reading with { Temperature = celsius == 999 ? double.NaN : celsius });
                break;
            case "status" when message.Object.At("motion").AsFlag() is { } motion:
                _devices.Of(node);
                heard.Add(reading with { Occupied = motion, Battery = message.Object.At("bat").AsPercent() });
                break;
            case "info" when _devices.Find(node) is not null:
                heard.AddReading(reading with { Rssi = message.Object.At("wifi_sta").At("rssi").AsDbm() });
                break;
            case "online" when _devices.Find(node) is not null:
                heard.AddStatus(node, message.Bare.AsOnline());
                break;
        }

        return true;
    }

    public string? NodeOf(string topic) =>
        topic.StartsWith(Root, StringComparison.Ordinal) && topic.IndexOf('/', Root.Length) is var end && end > Root.Length
            ? Prefix + topic[Root.Length..end]
            : null;

    private NodeDescribed Described(string node) =>
        new(node) { SleepsByItself = true, IntervalSeconds = _devices.Of(node).OnUsb ? UsbSeconds : BatterySeconds };

    private sealed class Device
    {
        public bool OnUsb { get; set; }

        public bool Failed { get; set; }
    }
}
