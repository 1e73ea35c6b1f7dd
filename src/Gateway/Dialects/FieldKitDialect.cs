using System.Text.Json;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>The gateway's own node protocol. It remembers nothing, so any thread may use it.</summary>
internal sealed class FieldKitDialect(Topics topics) : IDialect
{
    public IEnumerable<string> Filters => [topics.EveryNode(NodeTopic.Status), topics.EveryNode(NodeTopic.Reading)];

    public bool Read(Message message, List<Observation> heard)
    {
        if (topics.ParseNode(message.Topic) is not var (node, topic))
        {
            return false;
        }

        if (!message.IsEmpty && topic != NodeTopic.Duty)
        {
            heard.Add(topic == NodeTopic.Reading ? ReadingOf(node, message.Object) : StatusOf(node, message.Text));
        }

        return true;
    }

    public string? NodeOf(string topic) => topics.ParseNode(topic)?.Id;

    public Outgoing Order(Duty duty) => new(
        topics.Node(duty.Node, NodeTopic.Duty),
        duty.Sense
            ? JsonSerializer.Serialize(new { sense = true, report_s = duty.Seconds })
            : JsonSerializer.Serialize(new { sense = false, sleep_s = duty.Seconds }));

    private static Reading ReadingOf(string node, JsonElement values)
    {
        var age = values.At("age_s");
        var seconds = age.AsNumber();
        return new Reading(node)
        {
            Temperature = values.At("temperature").AsTemperature(),
            Occupied = values.At("occupied").AsFlag(),
            Battery = values.At("battery").AsPercent(),
            Rssi = values.At("rssi").AsDbm(),
            Boot = values.At("boot").AsWhole(),
            Seq = values.At("seq").AsWhole(),
            AgeSeconds = Math.Clamp(seconds ?? 0, 0, Sightings.LongestSeconds),

            // A reading whose age makes no sense is kept, but is not known to be fresh.
            History = seconds is not >= 0 && age.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null),
        };
    }

    private static NodeObservation StatusOf(string node, string status) => status.Trim('"').ToLowerInvariant() switch
    {
        "online" => new NodeOnline(node, TakesDuties: true),
        "asleep" => new NodeAsleep(node),
        "offline" => new NodeOffline(node),
        _ => throw new FormatException("the status is not online, asleep or offline"),
    };
}
