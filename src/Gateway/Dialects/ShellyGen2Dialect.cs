using System.Text.Json;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>Shelly from the second generation on: status notifications in JSON-RPC.</summary>
internal sealed class ShellyGen2Dialect(Func<string, bool> isFitted) : IDialect
{
    private const string Prefix = ShellyGen1Dialect.Prefix;
    private const string Events = "/events/rpc";
    private const string Online = "/online";

    private readonly NodeMemory<ProbeChoice> _devices = new();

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
        if (node is null || (isFitted(node) ? _devices.Of(node) : _devices.Find(node)) is not { } probes)
        {
            return false;
        }

        foreach (var id in message.IsEmpty ? [] : probes.Ids(node, isFitted))
        {
            heard.AddStatus(id, message.Bare.AsOnline());
        }

        return true;
    }

    public string? NodeOf(string topic) =>
        topic.Length > Events.Length && topic.EndsWith(Events, StringComparison.Ordinal) ? Prefix + topic[..^Events.Length] : null;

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

        var choice = _devices.Of(node);
        var full = notification.At("method").AsText() == "NotifyFullStatus";
        var power = status.At("devicepower:0");
        var reading = new Reading(node)
        {
            // On USB with no cells in it, the battery reads 0.
            Battery = power.At("external").At("present").AsFlag() == true ? null : power.At("battery").At("percent").AsPercent(),
            Rssi = status.At("wifi").At("rssi").AsDbm(),
        };
        var readings = new List<Observation>();
        choice.Report(reading, probes, full, isFitted, readings);
        if (status.At("sys").At("wakeup_period").AsNumber() is > 0 and <= 366 * 86_400 and var period)
        {
            heard.AddRange(choice.Ids(node, isFitted).Select(id => new NodeDescribed(id) { SleepsByItself = true, IntervalSeconds = period }));
        }

        if (notification.At("src").AsText() is { } source && Prefix + source != node)
        {
            heard.AddSecondId(node, Prefix + source, readings, isFitted);
        }

        heard.AddRange(readings);
    }
}
