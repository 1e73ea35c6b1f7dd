using System.Text.Json;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>Shelly from the second generation on: status notifications in JSON-RPC.</summary>
internal sealed class ShellyGen2Dialect(Func<string, bool> isFitted) : IDialect
{
    private const string Prefix = ShellyGen1Dialect.Prefix;
    private const string Events = "/events/rpc";
    private const string Online = "/online";

    private readonly NodeMemory<Device> _devices = new();

    public IEnumerable<string> Filters => ["+" + Events, "+" + Online, "+/+" + Events];

    public bool Read(Message message, List<Observation> heard)
    {
        if (NodeOf(message.Topic) is { } node)
        {
            if (!message.IsEmpty && message.Object.At("method").AsText() is "NotifyStatus" or "NotifyFullStatus")
            {
                ReadStatus(node, message.Object, heard);
            }

            return true;
        }

        node = message.Topic.EndsWith(Online, StringComparison.Ordinal) ? Prefix + message.Topic[..^Online.Length] : null;
        if (node is null || (isFitted(node) ? _devices.Of(node) : _devices.Find(node)) is not { } device)
        {
            return false;
        }

        foreach (var id in message.IsEmpty ? [] : device.Probes.Ids(device.FittedAs ?? node, isFitted))
        {
            heard.AddStatus(id, message.Bare.AsOnline());
        }

        return true;
    }

    public string? NodeOf(string topic) =>
        topic.Length > Events.Length && topic.EndsWith(Events, StringComparison.Ordinal)
            ? Prefix + topic[..^Events.Length]
            : null;

    private void ReadStatus(string node, JsonElement notification, List<Observation> heard)
    {
        var status = notification.At("params");

        // A relay's own heat stands inside its switch component, so only components of this kind are probes.
        List<Probe> probes = [.. status.Members()
            .Where(part => part.Name.StartsWith("temperature:", StringComparison.Ordinal) && part.Value.At("tC").Exists())
            .Select(part => new Probe(part.Name, part.Value.At("tC").AsTemperature()!.Value))];
        if (probes.Count == 0 && _devices.Find(node) is null)
        {
            return;
        }

        var device = _devices.Of(node);
        if (notification.At("src").AsText() is { } source && Prefix + source is var id && id != node)
        {
            // Its prefix has been changed, and it may be fitted by either.
            device.FittedAs = isFitted(id) && !isFitted(node) ? id : null;
            heard.Add(new NodeDescribed(device.FittedAs ?? node) { Aliases = [device.FittedAs is null ? id : node] });
        }

        node = device.FittedAs ?? node;
        var full = notification.At("method").AsText() == "NotifyFullStatus";
        var power = status.At("devicepower:0");
        var reading = new Reading(node)
        {
            // On USB with no cells in it, the battery reads 0.
            Battery = power.At("external").At("present").AsFlag() == true ? null : power.At("battery").At("percent").AsPercent(),
            Rssi = status.At("wifi").At("rssi").AsDbm(),
        };
        if (status.At("sys").At("wakeup_period").AsNumber().AsSeconds() is { } period)
        {
            var ids = device.Probes.Ids(node, isFitted);
            heard.AddRange(ids.Select(each => new NodeDescribed(each) { SleepsByItself = true, IntervalSeconds = period }));
        }

        device.Probes.Report(reading, probes, full, isFitted, heard);
    }

    private sealed class Device
    {
        public ProbeChoice Probes { get; } = new();

        /// <summary>Its own id, when it is fitted by that instead of by its prefix.</summary>
        public string? FittedAs { get; set; }
    }
}
