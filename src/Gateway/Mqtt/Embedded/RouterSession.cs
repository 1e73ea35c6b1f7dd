using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Threading.Channels;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>
/// A client as the <see cref="Router"/> sees it: its subscriptions and its answers to what it is sent. A client gets
/// one only when it first subscribes, so one that just publishes costs the router nothing.
/// </summary>
internal sealed class RouterSession : IMqttChannelAdapter
{
    /// <summary>Unacknowledged messages to one client, unless it asks for fewer.</summary>
    private const int MostInFlight = 256;

    /// <summary>A subscriber that takes nothing for this long is dropped.</summary>
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(30);

    private readonly Channel<(MqttPacket Packet, MqttSubAckPacket? Answer)> _packets =
        Channel.CreateBounded<(MqttPacket, MqttSubAckPacket?)>(16);
    private readonly HashSet<ushort> _inFlight = [];
    private readonly SemaphoreSlim _window;
    private readonly AccessRules _rules;
    private readonly TimeProvider _clock;
    private MqttSubAckPacket? _answer;

    public RouterSession(ClientLink link, AccessRules rules, int receiveMaximum, TimeProvider clock)
    {
        (Link, _rules, _clock) = (link, rules, clock);
        _window = new SemaphoreSlim(receiveMaximum is > 0 and < MostInFlight ? receiveMaximum : MostInFlight);
        _packets.Writer.TryWrite((new MqttConnectPacket { ClientId = Id, CleanSession = true }, null));
    }

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public ClientLink Link { get; }

    public MqttPacketFormatterAdapter PacketFormatterAdapter => Link.Formatter;

    public EndPoint RemoteEndPoint => Link.Remote;

    public EndPoint? LocalEndPoint => null;

    public X509Certificate2? ClientCertificate => null;

    public bool IsSecureConnection => false;

    public long BytesReceived => 0;

    public long BytesSent => 0;

    /// <summary>Hands over the filters that are the router's, and the answer to the whole of the client's request.</summary>
    public ValueTask SubscribeAsync(MqttSubscribePacket packet, MqttSubAckPacket answer) =>
        _packets.Writer.WriteAsync((packet, answer));

    /// <summary>
    /// Answers once the subscription stands, and before the retained messages, which the router may send first.
    /// </summary>
    public void Subscribed()
    {
        if (Interlocked.Exchange(ref _answer, null) is { } answer)
        {
            Link.Writer.Queue(answer);
        }
    }

    public ValueTask PassAsync(MqttPacket packet)
    {
        lock (_inFlight)
        {
            if (packet is MqttPubAckPacket answer && _inFlight.Remove(answer.PacketIdentifier))
            {
                _window.Release();
            }
        }

        return _packets.Writer.WriteAsync((packet, null));
    }

    public void End() => _packets.Writer.TryComplete();

    public async Task<MqttPacket?> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        if (!await _packets.Reader.WaitToReadAsync(cancellationToken))
        {
            return null;
        }

        (var packet, _answer) = await _packets.Reader.ReadAsync(cancellationToken);
        return packet;
    }

    public async Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
    {
        try
        {
            switch (packet)
            {
                case MqttPublishPacket message:
                    await SendAsync(message, cancellationToken);
                    break;
                case MqttUnsubAckPacket:
                    Link.Writer.Queue(packet);
                    break;
            }
        }
        catch (TimeoutException)
        {
            Link.Drop("it does not take what it subscribed to");
        }
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task DisconnectAsync(CancellationToken cancellationToken)
    {
        End();
        return Link.CloseGentlyAsync();
    }

    public void ResetStatistics()
    {
    }

    public void Dispose() => _window.Dispose();

    private async Task SendAsync(MqttPublishPacket message, CancellationToken cancellationToken)
    {
        var answered = message.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce;
        if (answered)
        {
            await _window.WaitAsync(cancellationToken).WaitAsync(Stall, _clock, cancellationToken);
            lock (_inFlight)
            {
                _inFlight.Add(message.PacketIdentifier);
            }
        }

        var sent = _rules.MayRead(message.Topic) && Link.Writer.Queue(message);
        if (answered && !sent)
        {
            // The router keeps a message until it is acknowledged.
            await PassAsync(new MqttPubAckPacket { PacketIdentifier = message.PacketIdentifier });
        }

        if (Link.Writer.IsBehind)
        {
            await Link.Writer.FlushAsync().WaitAsync(Stall, _clock, cancellationToken);
        }
    }
}
