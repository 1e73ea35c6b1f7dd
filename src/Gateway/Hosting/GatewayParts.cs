using FieldKit.Gateway.Security;
using FieldKit.Gateway.Storage;

namespace FieldKit.Gateway.Hosting;

/// <summary>The parts of a running gateway that any thread may use. The gatekeeper is null when credentials are off.</summary>
internal sealed record GatewayParts(
    LiveState Live, Inbox Inbox, EventLog Events, Store Store, MqttLink Mqtt, Gatekeeper? Gatekeeper)
{
    public HealthReport Health => new(Mqtt.Fault is null, Live.IsFresh(Live.Snapshot), Store.Health.Works);
}

/// <summary>Whether the gateway itself works, whatever the coverage.</summary>
internal sealed record HealthReport(bool Mqtt, bool Monitor, bool Storage)
{
    public bool Healthy => Mqtt && Monitor && Storage;
}
