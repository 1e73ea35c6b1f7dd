namespace FieldKit.Gateway.Mqtt;

/// <summary>A message of the gateway's. It goes at QoS 0, so that no broker queues it for somebody who is away.</summary>
internal sealed record Outgoing(string Topic, string Payload, bool Retain = false);

/// <summary>
/// The embedded broker, or the connection to an outside one. It feeds what arrives to the <see cref="Intake"/>.
/// </summary>
internal interface IBroker : IAsyncDisposable
{
    /// <summary>Why no live message can arrive; null when all is well.</summary>
    string? Fault { get; }

    /// <summary>Changes whenever what was retained may have been lost.</summary>
    int Epoch { get; }

    Task StartAsync();

    /// <summary>Queues a message; they go in order.</summary>
    void Send(Outgoing message);
}
