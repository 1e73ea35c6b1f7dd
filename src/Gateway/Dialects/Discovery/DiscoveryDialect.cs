using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects.Discovery;

/// <summary>
/// Home Assistant discovery. It reads a message after the other dialects have. A device that one of them knows is
/// heard under its <c>ha:</c> id too only when it is fitted by that id.
/// </summary>
/// <param name="prefix">The discovery prefix.</param>
/// <param name="catalogue">Where the entities are kept.</param>
/// <param name="nativeOf">The node that another dialect reads from a topic.</param>
/// <param name="isFitted">Whether a position has that node.</param>
internal sealed class DiscoveryDialect(
    string prefix, EntityCatalogue catalogue, Func<string, string?> nativeOf, Func<string, bool> isFitted) : IDialect
{
    private const string Config = "/config";

    private static readonly string[] Components = ["sensor", "binary_sensor", "device"];

    public IEnumerable<string> Filters =>
        Components.SelectMany(component => new[] { $"{prefix}/{component}/+{Config}", $"{prefix}/{component}/+/+{Config}" });

    public bool Read(Message message, List<Observation> heard)
    {
        var topic = message.Topic;
        if (topic.Length > prefix.Length + Config.Length
            && topic.StartsWith(prefix + "/", StringComparison.Ordinal)
            && topic.EndsWith(Config, StringComparison.Ordinal))
        {
            var levels = topic[(prefix.Length + 1)..^Config.Length].Split('/');
            if (levels.Length is 2 or 3 && Components.Contains(levels[0]))
            {
                Declare(levels, message, heard);
            }

            return true;
        }

        var entities = catalogue.On(topic);
        if (entities.Count > 0 && !message.IsEmpty)
        {
            ReadStates(entities.Where(entity => entity.StateTopic == topic), message, heard);
            ReadAvailability(entities.Where(IsHeard), message, heard);
        }

        return entities.Count > 0;
    }

    private bool IsHeard(Entity entity) =>
        entity is { IsSensor: true, Id: { } id } && (entity.Native is null || (isFitted(id) && !isFitted(entity.Native)));

    private void Declare(string[] levels, Message message, List<Observation> heard)
    {
        var entities = message.IsEmpty ? [] : DiscoveryMessage.Read(levels, message.Object);
        entities.ForEach(entity => Identify(entity, message.Sender));

        // A gateway's zones are no sensors, and a node may describe only itself.
        entities.RemoveAll(entity => entity.Native is null && TopicFilter.Covers(Topics.Root + "#", entity.StateTopic));
        entities.RemoveAll(entity => message.Sender is not null && entity.Native != message.Sender);
        var removed = catalogue.Replace(message.Topic, entities).Where(former => entities.All(entity => entity.Id != former.Id));
        heard.AddRange(removed.Where(IsHeard).Select(entity => new NodeOffline(entity.Id!)));
        foreach (var entity in entities.Where(entity => entity.IsSensor))
        {
            // Only an ESPHome node is read through its entities, so only their deadline and problem are its own.
            var facts = new NodeDescribed(entity.Id ?? "") { IntervalSeconds = entity.IntervalSeconds, Problem = entity.Problem };
            if (entity.Native is { } native)
            {
                var described = entity.IsEspHome ? facts : new NodeDescribed(native);
                heard.Add(described with { Node = native, Aliases = entity.Id is null ? null : [entity.Id] });
            }

            if (IsHeard(entity))
            {
                heard.Add(facts with { Aliases = [entity.Device] });
            }
        }
    }

    private void Identify(Entity entity, string? sender)
    {
        var name = entity.IsEspHome ? EspHomeDialect.NameIn(entity.StateTopic) : null;
        entity.Native = name is not null && name != prefix ? EspHomeDialect.Prefix + name : nativeOf(entity.StateTopic);
        entity.Device = entity.Native ?? entity.Device;

        // By default every ESPHome node calls its temperature ESPsensortemperature.
        var shared = entity.IsEspHome && entity.Id!.StartsWith(Entity.Prefix + "ESP", StringComparison.Ordinal);
        entity.Id = shared || sender is not null ? null : entity.Id;
    }

    /// <summary>A temperature is its own entity's; presence, battery and signal belong to the whole device.</summary>
    private void ReadStates(IEnumerable<Entity> entities, Message message, List<Observation> heard)
    {
        var native = heard.OfType<Reading>().FirstOrDefault();
        var readings = new Dictionary<string, Reading>();
        foreach (var entity in entities)
        {
            IEnumerable<Entity> owners = entity.Quantity == Quantity.Temperature ? [entity] : catalogue.Of(entity.Device);
            foreach (var id in owners.Where(IsHeard).Select(owner => owner.Id!))
            {
                var blank = new Reading(id) { History = native?.History ?? false, AgeSeconds = native?.AgeSeconds ?? 0 };
                readings[id] = catalogue.Read(entity, readings.GetValueOrDefault(id, blank), message);
            }
        }

        foreach (var reading in readings.Values)
        {
            if (native is not null)
            {
                heard.Add(new NodeDescribed(reading.Node) { Aliases = [native.Node] });
            }

            heard.AddReading(reading);
        }
    }

    private static void ReadAvailability(IEnumerable<Entity> entities, Message message, List<Observation> heard)
    {
        foreach (var entity in entities)
        {
            foreach (var source in entity.Availability.Where(source => source.Topic == message.Topic))
            {
                var said = source.Template.Evaluate(message).AsText();
                if (said == source.Online || said == source.Offline)
                {
                    heard.AddStatus(entity.Id!, said == source.Online);
                }
            }
        }
    }
}
