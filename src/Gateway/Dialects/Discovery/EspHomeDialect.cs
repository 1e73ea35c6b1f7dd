using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects.Discovery;

/// <summary>ESPHome's bare values. Only its discovery messages say which of them is a temperature, and in what unit.</summary>
internal sealed class EspHomeDialect(EntityCatalogue catalogue, Func<string, bool> isFitted) : IDialect
{
    public const string Prefix = "esphome:";

    private const string Status = "/status";
    private const string Undeclared = "No discovery message names its temperature: turn on its discovery, or add a mapping.";

    public IEnumerable<string> Filters => ["+/sensor/+/state", "+/binary_sensor/+/state", "+" + Status];

    /// <summary>The node's name in one of its state topics; null for any other topic.</summary>
    public static string? NameIn(string topic) =>
        topic.Split('/') is [_, .., "sensor" or "binary_sensor", _, "state"] levels ? string.Join('/', levels[..^3]) : null;

    public bool Read(Message message, List<Observation> heard)
    {
        if (NameIn(message.Topic) is { } name)
        {
            return ReadState(Prefix + name, message, heard);
        }

        var node = message.Topic.EndsWith(Status, StringComparison.Ordinal) ? Prefix + message.Topic[..^Status.Length] : null;
        if (node is null || (catalogue.Of(node).Count == 0 && !isFitted(node)))
        {
            return false;
        }

        if (!message.IsEmpty)
        {
            heard.AddStatus(node, message.Bare.AsOnline());
        }

        return true;
    }

    private bool ReadState(string node, Message message, List<Observation> heard)
    {
        var declared = catalogue.Of(node);
        if (!declared.Any(entity => entity.IsSensor))
        {
            var wanted = isFitted(node) || message.Topic.Contains("temp", StringComparison.OrdinalIgnoreCase);
            if (wanted && catalogue.On(message.Topic).Count == 0)
            {
                heard.Add(new NodeDescribed(node) { Problem = Undeclared });
            }

            return heard.Count > 0;
        }

        // Of several temperatures the first by topic stands for the node, so the choice is the same after a restart.
        var probe = declared.Where(entity => entity.Quantity == Quantity.Temperature)
            .MinBy(entity => entity.StateTopic, StringComparer.Ordinal);
        var entities = declared
            .Where(entity => entity.StateTopic == message.Topic)
            .Where(entity => entity.Quantity != Quantity.Temperature || entity == probe);
        if (!message.IsEmpty)
        {
            var blank = new Reading(node);
            heard.AddReading(entities.Aggregate(blank, (reading, entity) => catalogue.Read(entity, reading, message)));
        }

        return true;
    }
}
