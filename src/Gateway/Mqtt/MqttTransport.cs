using System.Net;
using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Mqtt.Embedded;
using FieldKit.Gateway.Mqtt.Outside;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Mqtt;

/// <summary>All of the gateway's MQTT, on the embedded broker or an outside one. No member blocks.</summary>
internal sealed class MqttTransport : IAsyncDisposable
{
    private readonly DialectSet _dialects;
    private readonly CoveragePublisher _coverage;
    private readonly IBroker _broker;
    private Site? _plan;

    private MqttTransport(
        MqttSettings settings, Site plan, IMqttHost host, IMqttCredentials? credentials, TimeProvider clock, ILogger log)
    {
        var topics = new Topics(plan.Name);
        var discovery = settings.AnnounceZones ? new ZoneDiscovery(topics, settings.Dialects.DiscoveryPrefix) : null;
        _dialects = new DialectSet(settings.Dialects, topics, clock, Send);
        _coverage = new CoveragePublisher(topics, discovery, Send, clock);
        Follow(plan);
        var intake = new Intake(_dialects, host, Counters, new TroubleLog(Counters, clock, log), clock);
        _broker = settings.Broker is { } outside
            ? new OutsideBroker(outside, topics, intake)
            : new EmbeddedBroker(settings, topics, credentials, intake);
    }

    /// <summary>Where the embedded broker listens; null with an outside one.</summary>
    public IPEndPoint? EndPoint => (_broker as EmbeddedBroker)?.EndPoint;

    /// <summary>Why no live message can arrive; null when all is well.</summary>
    public string? Fault => _broker.Fault;

    /// <summary>Clients of the embedded broker.</summary>
    public int Connections => (_broker as EmbeddedBroker)?.Connections ?? 0;

    public MqttCounters Counters { get; } = new();

    /// <summary>Null credentials admit anyone. Throws <see cref="IOException"/> when the port cannot be had.</summary>
    public static async Task<MqttTransport> StartAsync(
        MqttSettings settings, Site plan, IMqttHost host, IMqttCredentials? credentials, TimeProvider clock, ILogger log)
    {
        var transport = new MqttTransport(settings, plan, host, credentials, clock, log);
        await transport._broker.StartAsync();
        return transport;
    }

    /// <summary>Call it from one thread with every snapshot: zones are repeated only while snapshots keep coming.</summary>
    public void Publish(Snapshot snapshot)
    {
        Follow(snapshot.Plan);
        _coverage.Publish(snapshot, _broker.Epoch);
    }

    public void Send(Duty duty) => _dialects.Order(duty);

    public ValueTask DisposeAsync() => _broker.DisposeAsync();

    private void Send(Outgoing message) => _broker.Send(message);

    private void Follow(Site plan)
    {
        if (!ReferenceEquals(plan, _plan))
        {
            _plan = plan;
            _dialects.Fit(plan.Positions.Select(position => position.Node).OfType<string>());
        }
    }
}
