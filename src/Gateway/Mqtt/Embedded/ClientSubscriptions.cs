using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>One client's subscriptions: checked against its rules, then kept by the duty routes or the router.</summary>
internal sealed class ClientSubscriptions(ClientLink link, AccessRules rules, int receiveMaximum, BrokerParts broker)
    : IAsyncDisposable
{
    private readonly HashSet<string> _filters = [];
    private RouterSession? _session;
    private Task _served = Task.CompletedTask;

    /// <summary>What the router calls this client; null when it does not know it.</summary>
    public string? SessionId => _session?.Id;

    public async ValueTask SubscribeAsync(MqttSubscribePacket packet)
    {
        var answer = new MqttSubAckPacket
        {
            PacketIdentifier = packet.PacketIdentifier,
            ReasonCodes = [.. packet.TopicFilters.Select(Judge)],
        };
        var granted = packet.TopicFilters.Where((_, index) => answer.ReasonCodes[index] <= MqttSubscribeReasonCode.GrantedQoS2);
        packet.TopicFilters = [.. granted.Where(filter => !IsDuty(filter.Topic))];
        if (packet.TopicFilters.Count == 0)
        {
            link.Writer.Queue(answer);
            return;
        }

        if (_session is null)
        {
            _session = new RouterSession(link, rules, receiveMaximum, broker.Intake.Clock);
            _served = broker.Router.ServeAsync(_session);
        }

        await _session.SubscribeAsync(packet, answer);
    }

    public ValueTask UnsubscribeAsync(MqttUnsubscribePacket packet)
    {
        List<MqttUnsubscribeReasonCode> codes = [.. packet.TopicFilters.Select(filter =>
            Remove(filter) ? MqttUnsubscribeReasonCode.Success : MqttUnsubscribeReasonCode.NoSubscriptionExisted)];
        if (_session is null)
        {
            link.Writer.Queue(new MqttUnsubAckPacket { PacketIdentifier = packet.PacketIdentifier, ReasonCodes = codes });
        }

        return PassAsync(packet);
    }

    /// <summary>Gives the router an answer to something that it sent.</summary>
    public ValueTask PassAsync(MqttPacket packet) => _session?.PassAsync(packet) ?? ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        foreach (var filter in _filters.ToList())
        {
            Remove(filter);
        }

        _session?.End();
        await _served;
        _session?.Dispose();
    }

    private bool IsDuty(string filter) => broker.Topics.ParseNode(filter) is (_, NodeTopic.Duty) && rules.MayRead(filter);

    private void Add(string filter)
    {
        var isNew = _filters.Add(filter);
        if (isNew && IsDuty(filter))
        {
            broker.Duties.Add(filter, link);
        }
        else if (isNew)
        {
            broker.Router.Filters.Count(filter, +1);
        }
    }

    private bool Remove(string filter)
    {
        var existed = _filters.Remove(filter);
        if (existed && IsDuty(filter))
        {
            broker.Duties.Remove(filter, link);
        }
        else if (existed)
        {
            broker.Router.Filters.Count(filter, -1);
        }

        return existed;
    }

    /// <summary>Answers one filter, and notes it if it is granted.</summary>
    private MqttSubscribeReasonCode Judge(MqttTopicFilter filter)
    {
        var topic = filter.Topic;
        var refusal = !TopicFilter.IsValid(topic) ? MqttSubscribeReasonCode.TopicFilterInvalid
            : topic.StartsWith("$share/", StringComparison.Ordinal) ? MqttSubscribeReasonCode.SharedSubscriptionsNotSupported
            : !rules.MaySubscribe(topic) ? MqttSubscribeReasonCode.NotAuthorized
            : _filters.Count >= broker.Limits.Subscriptions && !_filters.Contains(topic) ? MqttSubscribeReasonCode.QuotaExceeded
            : (MqttSubscribeReasonCode?)null;
        if (refusal is not null)
        {
            broker.Intake.Trouble.Note(MqttCount.Denied, topic, $"{link.Name} may not subscribe: {refusal}");
            return link.IsMqtt5 ? refusal.Value : MqttSubscribeReasonCode.UnspecifiedError;
        }

        // With no session beyond its connection, QoS 2 could promise a subscriber nothing more than QoS 1 does.
        Add(topic);
        filter.QualityOfServiceLevel = (MqttQualityOfServiceLevel)Math.Min((int)filter.QualityOfServiceLevel, 1);
        return (MqttSubscribeReasonCode)filter.QualityOfServiceLevel;
    }
}
