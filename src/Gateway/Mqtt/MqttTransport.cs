using System.Net;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Mqtt;

/// <summary>All of the gateway's MQTT, on the embedded broker or an outside one. No member blocks.</summary>
internal sealed class MqttTransport : IAsyncDisposable
{
    /// <summary>Where the embedded broker listens; null with an outside one.</summary>
    public IPEndPoint? EndPoint { get; private set; }

    /// <summary>Why no live message can arrive; null when all is well.</summary>
    public string? Fault { get; private set; }

    /// <summary>Clients of the embedded broker.</summary>
    public int Connections { get; private set; }

    public MqttCounters Counters { get; } = new();

    /// <summary>Null credentials admit anyone. Throws <see cref="IOException"/> when the port cannot be had.</summary>
    public static Task<MqttTransport> StartAsync(
        MqttSettings settings, Site plan, IMqttHost host, IMqttCredentials? credentials, TimeProvider clock, ILogger log) =>
        throw new NotImplementedException();

    /// <summary>Call it from one thread with every snapshot: zones are repeated only while snapshots keep coming.</summary>
    public void Publish(Snapshot snapshot) => throw new NotImplementedException();

    public void Send(Duty duty) => throw new NotImplementedException();

    public ValueTask DisposeAsync() => throw new NotImplementedException();
}
