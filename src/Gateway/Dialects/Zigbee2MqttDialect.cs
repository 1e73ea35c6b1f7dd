using System.Globalization;
using System.Text.Json;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>One Zigbee2MQTT instance.</summary>
/// <param name="baseTopic">Its base topic.</param>
/// <param name="isOnlyInstance">Whether every <c>z2m:</c> node is its own.</param>
/// <param name="clock">Its wall time is compared with <c>last_seen</c>.</param>
internal sealed class Zigbee2MqttDialect(string baseTopic, bool isOnlyInstance, TimeProvider clock) : IDialect
{
    private const string Prefix = "z2m:";
    private const string Availability = "/availability";

    /// <summary>How far <c>last_seen</c> may lag on a live message: rounding, and the way through the broker.</summary>
    private const double SlackSeconds = 3;

    /// <summary>A starting bridge has resent its cache within this time of saying that it is online.</summary>
    private static readonly TimeSpan Resending = TimeSpan.FromSeconds(30);

    private readonly string _base = baseTopic.TrimEnd('/') + "/";
    private readonly NodeMemory<Device> _devices = new();
    private long? _onlineAt;
    private int _starts;
    private bool _listedDevices;
    private bool _down;

    public IEnumerable<string> Filters => [_base + "#"];

    private bool JustStarted => _onlineAt is { } at && clock.GetElapsedTime(at) < Resending;

    public bool Read(Message message, List<Observation> heard)
    {
        if (!message.Topic.StartsWith(_base, StringComparison.Ordinal))
        {
            return false;
        }

        var name = message.Topic[_base.Length..];
        if (message.IsEmpty)
        {
            return true;
        }

        if (name == "bridge/state")
        {
            ReadBridge(IsOnline(message), message.History, heard);
        }
        else if (name is "bridge/info" or "bridge/devices")
        {
            _listedDevices |= !message.History;
        }
        else if (name.EndsWith(Availability, StringComparison.Ordinal))
        {
            heard.AddStatus(Prefix + name[..^Availability.Length], IsOnline(message));
        }
        else if (IsState(name) && message.Text.StartsWith('{'))
        {
            // With the attribute output on, each value also comes bare on a topic of its own; those are skipped.
            ReadState(Prefix + name, message, heard);
        }

        return true;
    }

    public string? NodeOf(string topic) =>
        topic.StartsWith(_base, StringComparison.Ordinal) && IsState(topic[_base.Length..])
            ? Prefix + topic[_base.Length..]
            : null;

    private static bool IsState(string name)
    {
        var levels = name.Split('/');
        return levels is not ([""] or ["bridge", ..] or [_, .., "set" or "get" or "action"] or [_, .., "set" or "get", _]);
    }

    private static bool IsOnline(Message message) =>
        (message.Text.StartsWith('{') ? message.Json.At("state") : message.Bare).AsOnline();

    private static double? SecondsOf(JsonElement lastSeen) =>
        lastSeen.AsNumber() / 1000
        ?? (DateTimeOffset.TryParse(lastSeen.AsText(), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.ToUnixTimeMilliseconds() / 1000.0
            : null);

    private void ReadBridge(bool online, bool history, List<Observation> heard)
    {
        if (online && !history)
        {
            (_onlineAt, _listedDevices) = (clock.GetTimestamp(), false);
            _starts++;
        }

        _down = !online;
        heard.Add(isOnlyInstance
            ? new LinkChanged("Zigbee2MQTT", online) { NodePrefix = Prefix }
            : new LinkChanged($"Zigbee2MQTT on {baseTopic}", online) { Nodes = [.. _devices.Nodes] });
    }

    private void ReadState(string node, Message message, List<Observation> heard)
    {
        var state = message.Object;
        var reading = new Reading(node)
        {
            Temperature = state.At("temperature").AsTemperature(),
            Occupied = Sightings.AnyPresence([state.At("occupancy").AsFlag(), state.At("presence").AsFlag()]),
            Battery = state.At("battery").AsPercent(),
            LinkQuality = state.At("linkquality").AsNumber() is >= 0 and <= 255 and var quality ? quality : null,
        };
        if (reading is { Temperature: null, Occupied: null } && _devices.Find(node) is null)
        {
            return; // A lamp or a switch.
        }

        if (_down && !message.History)
        {
            ReadBridge(online: true, history: false, heard);
        }

        var device = _devices.Of(node);
        var values = reading with { LinkQuality = null };
        heard.AddReading(SecondsOf(state.At("last_seen")) is { } seen
            ? Dated(reading, device, seen, unchanged: values == device.Last)
            : reading with { History = IsFromCache(values, device) });
        (device.Last, device.Starts) = (values, _starts);
    }

    /// <summary>With nothing to compare it to, a state counts as cached when the bridge has shown its whole start-up.</summary>
    private bool IsFromCache(Reading values, Device device) =>
        JustStarted && device.Starts != _starts && (device.Last is null ? _listedDevices : values == device.Last);

    private Reading Dated(Reading reading, Device device, double seen, bool unchanged)
    {
        var lag = (clock.GetUtcNow().ToUnixTimeMilliseconds() / 1000.0) - seen;
        var repeated = seen == device.LastSeen && unchanged;

        // Two reports with the same lag show that the two clocks differ, not that the reports are old.
        var skewed = seen > device.LastSeen && Math.Abs(lag - device.Lag) < SlackSeconds;
        (device.LastSeen, device.Lag) = (seen, lag);
        return reading with
        {
            History = repeated,
            AgeSeconds = skewed || lag < SlackSeconds ? 0 : Math.Min(lag, Sightings.LongestSeconds),
        };
    }

    private sealed class Device
    {
        public Reading? Last { get; set; }

        /// <summary>How often the bridge had started when the device was last heard.</summary>
        public int Starts { get; set; }

        public double? LastSeen { get; set; }

        public double Lag { get; set; }
    }
}
