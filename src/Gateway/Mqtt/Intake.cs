using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Mqtt;

/// <summary>The way from a message to the service, whichever broker it came through.</summary>
internal sealed class Intake(DialectSet dialects, IMqttHost host, MqttCounters counters, TroubleLog trouble, TimeProvider clock)
{
    public DialectSet Dialects => dialects;

    public TroubleLog Trouble => trouble;

    public TimeProvider Clock => clock;

    public bool CanStore => host.CanStore;

    /// <summary>What a message says, stamped with its arrival; nothing when it is unknown or malformed.</summary>
    public List<Observation> Read(Message message, bool acknowledged)
    {
        counters.Add(MqttCount.Messages);
        var heard = Understand(message);
        var now = clock.GetTimestamp();
        for (var index = 0; index < heard.Count; index++)
        {
            var history = message.History || heard[index].History;
            heard[index] = heard[index] is Reading reading
                ? reading with { ReceivedAt = now, History = history, Unacknowledged = !acknowledged }
                : heard[index] with { ReceivedAt = now, History = history };
        }

        if (message.Sender is { } sender && heard.RemoveAll(observation => !IsAbout(sender, observation)) > 0)
        {
            trouble.Note(MqttCount.Denied, message.Topic, $"{sender} may speak only for itself");
        }

        return heard;
    }

    /// <summary>Hands observations to the service. Only readings make their sender wait for the journal.</summary>
    public ValueTask DeliverAsync(List<Observation> heard, Receipt? receipt = null, bool sharesTurn = false)
    {
        if (!heard.Exists(observation => observation is Reading))
        {
            receipt?.Settle(ReceiptState.Acknowledged);
            receipt = null;
        }

        return heard.Count == 0 ? default : host.ReceiveAsync(new Delivery(heard, receipt) { SharesTurn = sharesTurn });
    }

    /// <summary>Tells the service something that the transport itself has seen.</summary>
    public ValueTask TellAsync(Observation observation) => DeliverAsync([observation with { ReceivedAt = clock.GetTimestamp() }]);

    /// <summary>The node itself, or one of its probes.</summary>
    private static bool IsAbout(string sender, Observation observation) =>
        observation is NodeObservation { Node: var node }
            && (node == sender || node.StartsWith(sender + "/", StringComparison.Ordinal));

    private List<Observation> Understand(Message message)
    {
        try
        {
            if (dialects.Read(message) is { } heard)
            {
                return heard;
            }

            trouble.Note(MqttCount.Unknown, message.Topic, "no dialect or mapping reads this topic");
        }
        catch (FormatException error)
        {
            trouble.Note(MqttCount.Malformed, message.Topic, error.Message);
        }

        return [];
    }
}
