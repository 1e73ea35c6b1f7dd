using System.Text.Json;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>Tasmota with its default full topic, <c>%prefix%/%topic%/</c>.</summary>
/// <param name="isFitted">Whether a position has that node.</param>
/// <param name="send">Queues a command.</param>
internal sealed class TasmotaDialect(Func<string, bool> isFitted, Action<Outgoing> send) : IDialect
{
    public const string Prefix = "tasmota:";

    private readonly NodeMemory<Device> _devices = new();

    public IEnumerable<string> Filters => ["tele/#", "stat/+/RESULT", "stat/+/TELEPERIOD", "stat/+/DEEPSLEEPTIME"];

    public bool Read(Message message, List<Observation> heard)
    {
        if (Split(message.Topic) is not var (node, kind))
        {
            return false;
        }

        if (message.IsEmpty)
        {
            return true;
        }

        switch (kind)
        {
            case "SENSOR":
                ReadSensors(node, message, heard);
                break;
            case "STATE" when _devices.Find(node) is { } device:
                var (battery, rssi) = (message.Object.At("BatteryPercentage"), message.Object.At("Wifi").At("Signal"));
                Report(node, device, id => new Reading(id) { Battery = battery.AsPercent(), Rssi = rssi.AsDbm() }, heard);
                break;
            case "LWT":
                ReadWill(node, message, heard);
                break;
            case "DEEPSLEEP":
                var seconds = SleepSeconds(message.Object.At("DeepSleep")) ?? _devices.Of(node).Duty.SleepSeconds;
                Report(node, _devices.Of(node), id => new NodeAsleep(id, seconds), heard);
                break;
            case "RESULT" or "TELEPERIOD" or "DEEPSLEEPTIME" when message.Text.StartsWith('{') && !message.History:
                ReadAnswer(node, message.Object, heard);
                break;
        }

        return true;
    }

    public string? NodeOf(string topic) => Split(topic)?.Node;

    /// <summary>Only a fitted node is commanded: another may be somebody's lamp, or belong to another site.</summary>
    public void Order(Duty duty)
    {
        // A probe's id is its node's and one level more.
        var slash = duty.Node.LastIndexOf('/');
        var node = slash > 0 && _devices.Find(duty.Node) is null ? duty.Node[..slash] : duty.Node;
        if (isFitted(duty.Node) && _devices.Find(node) is { } device)
        {
            device.Duty.Order(node[Prefix.Length..], duty, send);
        }
    }

    private static (string Node, string Kind)? Split(string topic)
    {
        var (first, last) = (topic.IndexOf('/'), topic.LastIndexOf('/'));
        return topic.AsSpan(0, first + 1) is "tele/" or "stat/" && last > first + 1
            ? (Prefix + topic[(first + 1)..last], topic[(last + 1)..])
            : null;
    }

    /// <summary>Both times are on the node's clock, so their difference is right even when that clock is not.</summary>
    private static double? SleepSeconds(JsonElement sleep) =>
        (sleep.At("Wakeup").AsNumber() - sleep.At("DeepSleep").AsNumber()).AsSeconds();

    private static Probe ProbeOf(JsonProperty sensor, TemperatureUnit unit) =>
        new(sensor.Value.At("Id").AsText() ?? sensor.Name, sensor.Value.At("Temperature").AsTemperature(unit) ?? double.NaN);

    private void ReadSensors(string node, Message message, List<Observation> heard)
    {
        var unit = message.Object.At("TempUnit").AsText() == "F" ? TemperatureUnit.Fahrenheit : TemperatureUnit.Celsius;

        // ESP32 is the chip. ANALOG is often a relay's own thermistor, so any other probe comes first.
        List<Probe> probes = [.. message.Object.Members()
            .Where(sensor => sensor.Name != "ESP32" && sensor.Value.At("Temperature").Exists())
            .OrderBy(sensor => sensor.Name == "ANALOG")
            .Select(sensor => ProbeOf(sensor, unit))];
        if (probes.Count == 0 && _devices.Find(node) is null && !isFitted(node))
        {
            return; // A plug or a lamp.
        }

        var device = _devices.Of(node);
        var readings = new List<Observation>();
        device.Probes.Report(new Reading(node), probes, complete: true, isFitted, readings);
        if (!message.History && !device.SaidOnline)
        {
            // It connected to an outside broker before the gateway did.
            device.SaidOnline = true;
            Report(node, device, id => new NodeOnline(id, TakesDuties: true), heard);
        }
        else if (!message.History)
        {
            device.Duty.Repeat(node[Prefix.Length..], send);
        }

        heard.AddRange(readings);
    }

    private void ReadWill(string node, Message message, List<Observation> heard)
    {
        var online = message.Bare.AsOnline();
        if ((isFitted(node) ? _devices.Of(node) : _devices.Find(node)) is { } device)
        {
            if (!online && device.Duty is { SleepSeconds: { } seconds, IsPending: false })
            {
                // Older versions go to sleep without the DEEPSLEEP message.
                Report(node, device, id => new NodeAsleep(id, seconds), heard);
            }

            device.SaidOnline = online && !message.History;
            Report(node, device, id => online ? new NodeOnline(id, TakesDuties: true) : new NodeOffline(id), heard);
        }
    }

    private void ReadAnswer(string node, JsonElement answer, List<Observation> heard)
    {
        if (_devices.Find(node) is not { } device)
        {
            return;
        }

        if (answer.At("TelePeriod").AsNumber() is >= 10 and <= 3600 and var period)
        {
            Report(node, device, id => new NodeDescribed(id) { IntervalSeconds = period }, heard);
        }

        if (device.Duty.IsConfirmedBy(node[Prefix.Length..], answer, send))
        {
            Report(node, device, id => new DutyConfirmed(id), heard);
        }
    }

    private void Report(string node, Device device, Func<string, Observation> observation, List<Observation> heard)
    {
        foreach (var told in device.Probes.Ids(node, isFitted).Select(observation))
        {
            if (told is Reading reading)
            {
                heard.AddReading(reading);
            }
            else
            {
                heard.Add(told);
            }
        }
    }

    private sealed class Device
    {
        public ProbeChoice Probes { get; } = new();

        public TasmotaDuty Duty { get; } = new();

        public bool SaidOnline { get; set; }
    }
}
