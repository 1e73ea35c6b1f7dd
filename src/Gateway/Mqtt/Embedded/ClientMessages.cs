using System.Buffers;
using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Observations;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>
/// What one client publishes. A message goes on at once; only its acknowledgement waits for the journal, so a slow
/// disk holds up neither the client's next alarm nor its pings.
/// </summary>
internal sealed class ClientMessages(ClientLink link, AccessRules rules, BrokerParts broker)
{
    public const ushort MostAliases = 64;

    /// <summary>Messages that arrived together go on together, so that one write acknowledges them all.</summary>
    private const int MessagesInTurn = 8;

    private readonly ReceiptQueue _receipts = new(broker.Intake.Clock);
    private readonly Dictionary<ushort, string> _aliases = [];

    /// <summary>Messages at QoS 2 that the client has not released yet.</summary>
    private readonly Dictionary<ushort, Receipt> _unreleased = [];
    private string? _node = rules.Node;
    private bool _speaksForMany;
    private (long Read, int Messages) _turn;

    /// <summary>The one node that it has spoken for; null for a bridge, or before it has spoken.</summary>
    public string? Node => _speaksForMany ? null : _node;

    public bool HasWithheld => _receipts.HasWithheld;

    /// <summary>Throws <see cref="InvalidDataException"/> when the connection must be closed.</summary>
    public async ValueTask PublishAsync(MqttPublishPacket packet, string? session)
    {
        packet.Topic = TopicOf(packet);
        if (!rules.MayPublish(packet.Topic))
        {
            Refuse(packet);
            return;
        }

        var quality = packet.QualityOfServiceLevel;
        if (quality == MqttQualityOfServiceLevel.ExactlyOnce && IsRepeat(packet))
        {
            return;
        }

        var receipt = quality == MqttQualityOfServiceLevel.AtMostOnce ? null : ReceiptFor(packet, refused: false);
        if (quality == MqttQualityOfServiceLevel.ExactlyOnce)
        {
            _unreleased[packet.PacketIdentifier] = receipt!;
        }

        var heard = broker.Intake.Read(MessageOf(packet), acknowledged: receipt is not null);
        NoteNodes(heard);
        await broker.Intake.DeliverAsync(heard, receipt, sharesTurn: heard.Count > 0 && JoinTurn());
        await broker.Router.RouteAsync(packet, session);
    }

    public void Release(MqttPubRelPacket packet)
    {
        _unreleased.Remove(packet.PacketIdentifier);
        link.Writer.Queue(new MqttPubCompPacket { PacketIdentifier = packet.PacketIdentifier });
    }

    /// <summary>A will is the broker's word, not the node's: whatever it holds, it is no sign of life.</summary>
    public async Task PublishWillAsync(MqttPublishPacket will)
    {
        var heard = broker.Intake.Read(MessageOf(will), acknowledged: false);
        heard.RemoveAll(observation => observation is not (NodeOffline or LinkChanged { Up: false }));
        await broker.Intake.DeliverAsync(heard);
        await broker.Router.RouteAsync(will, session: null);
    }

    /// <summary>False when the message must start a new turn.</summary>
    private bool JoinTurn()
    {
        var joins = _turn.Read == link.Reads && _turn.Messages < MessagesInTurn;
        _turn = (link.Reads, joins ? _turn.Messages + 1 : 1);
        return joins;
    }

    private Message MessageOf(MqttPublishPacket packet) =>
        new(packet.Topic, packet.Payload.IsSingleSegment ? packet.Payload.First : packet.Payload.ToArray())
        {
            History = packet.Dup,
            Sender = rules.Node,
        };

    private string TopicOf(MqttPublishPacket packet)
    {
        var (alias, topic) = (packet.TopicAlias, packet.Topic ?? "");
        topic = topic.Length == 0 ? _aliases.GetValueOrDefault(alias, "") : topic;
        if (alias > MostAliases
            || !TopicFilter.IsTopic(topic)
            || packet.QualityOfServiceLevel > MqttQualityOfServiceLevel.ExactlyOnce)
        {
            throw new InvalidDataException("it published with an invalid topic, alias or QoS");
        }

        return alias == 0 ? topic : _aliases[alias] = topic;
    }

    /// <summary>
    /// MQTT 3.1.1 has no way to say no but to close: an acknowledgement would claim that the reading is stored.
    /// </summary>
    private void Refuse(MqttPublishPacket packet)
    {
        broker.Intake.Trouble.Note(MqttCount.Denied, packet.Topic, $"{link.Name} may not publish there");
        if (packet.QualityOfServiceLevel == MqttQualityOfServiceLevel.AtMostOnce)
        {
            return;
        }

        // Stock firmware announces itself on shared topics. That holds no reading, and is no reason to cut it off.
        var isAnnouncement = packet.Topic.Split('/') is [_, .., "config" or "announce"];
        if (!link.IsMqtt5 && !isAnnouncement)
        {
            throw new InvalidDataException("it published where it may not");
        }

        ReceiptFor(packet, refused: true).Settle(ReceiptState.Acknowledged);
    }

    /// <summary>Whether the message is one that was taken already; if so it is answered again.</summary>
    private bool IsRepeat(MqttPublishPacket packet)
    {
        var state = _unreleased.GetValueOrDefault(packet.PacketIdentifier)?.State ?? ReceiptState.Withheld;
        if (state == ReceiptState.Acknowledged)
        {
            ReceiptFor(packet, refused: false).Settle(ReceiptState.Acknowledged);
        }

        return state != ReceiptState.Withheld;
    }

    private Receipt ReceiptFor(MqttPublishPacket packet, bool refused)
    {
        MqttPacketWithIdentifier answer = packet.QualityOfServiceLevel == MqttQualityOfServiceLevel.AtLeastOnce
            ? new MqttPubAckPacket { ReasonCode = refused ? MqttPubAckReasonCode.NotAuthorized : MqttPubAckReasonCode.Success }
            : new MqttPubRecPacket { ReasonCode = refused ? MqttPubRecReasonCode.NotAuthorized : MqttPubRecReasonCode.Success };
        answer.PacketIdentifier = packet.PacketIdentifier;
        return _receipts.Add(isLast => link.Writer.Queue(answer, isLast));
    }

    private void NoteNodes(List<Observation> heard)
    {
        if (rules.Node is null
            && heard.Find(observation => observation is Reading or NodeOnline) is NodeObservation { Node: var node })
        {
            _speaksForMany |= _node is not null && _node != node;
            _node = node;
        }
    }
}
