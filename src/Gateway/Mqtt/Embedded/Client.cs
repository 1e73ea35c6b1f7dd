using System.Threading.Channels;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>A client that has signed in, from its CONNACK to its will.</summary>
internal sealed class Client(ClientLink link, MqttConnectPacket connect, AccessRules rules, BrokerParts broker)
{
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _hasWill = connect.WillFlag;

    public ClientLink Link => link;

    public ClientMessages Messages { get; } = new(link, rules, broker);

    public string User => connect.Username ?? "";

    public byte[] Password => connect.Password ?? [];

    public string Id => connect.ClientId;

    /// <summary>Completes when all that it said, its will included, has been handed on.</summary>
    public Task Ended => _ended.Task;

    public bool SaidFarewell { get; private set; }

    public async Task RunAsync()
    {
        await using var subscriptions = new ClientSubscriptions(link, rules, connect.ReceiveMaximum, broker);
        try
        {
            while (await link.ReadAsync() is { } packet)
            {
                if (packet is MqttDisconnectPacket farewell)
                {
                    SaidFarewell = true;
                    _hasWill &= farewell.ReasonCode != MqttDisconnectReasonCode.NormalDisconnection;
                    break;
                }

                await HandleAsync(packet, subscriptions);
            }
        }
        catch (InvalidDataException error)
        {
            link.Drop(error.Message);
        }
        catch (ChannelClosedException)
        {
            // The router or the service has stopped.
        }
        finally
        {
            await EndAsync();
        }
    }

    /// <summary>
    /// Closes the connection for a reason of the broker's. The client has not died, so its will is not published.
    /// </summary>
    public Task DismissAsync(MqttDisconnectReasonCode reason)
    {
        _hasWill = false;
        if (link.IsMqtt5)
        {
            link.Writer.Queue(new MqttDisconnectPacket { ReasonCode = reason });
        }

        return link.CloseGentlyAsync();
    }

    private ValueTask HandleAsync(MqttPacket packet, ClientSubscriptions subscriptions)
    {
        switch (packet)
        {
            case MqttPublishPacket message:
                return Messages.PublishAsync(message, subscriptions.SessionId);
            case MqttSubscribePacket subscription:
                return subscriptions.SubscribeAsync(subscription);
            case MqttUnsubscribePacket cancellation:
                return subscriptions.UnsubscribeAsync(cancellation);
            case MqttPubAckPacket:
                return subscriptions.PassAsync(packet);
            case MqttPubRelPacket release:
                Messages.Release(release);
                return ValueTask.CompletedTask;
            case MqttPingReqPacket:
                link.Writer.Queue(MqttPingRespPacket.Instance);
                return ValueTask.CompletedTask;
            default:
                throw new InvalidDataException("it sent a packet out of turn");
        }
    }

    /// <summary>
    /// A will is published at once: a session ends with its connection, and so does any delay that it asked for.
    /// </summary>
    private async Task EndAsync()
    {
        try
        {
            if (_hasWill && rules.MayPublish(connect.WillTopic))
            {
                await Messages.PublishWillAsync(new MqttPublishPacket
                {
                    Topic = connect.WillTopic,
                    PayloadSegment = connect.WillMessage ?? [],
                    QualityOfServiceLevel = connect.WillQoS,
                    Retain = connect.WillRetain,
                });
            }
        }
        finally
        {
            _ended.SetResult();
        }
    }
}
