using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects.Discovery;

/// <summary>The entities that discovery has declared, by topic and by device.</summary>
internal sealed class EntityCatalogue
{
    /// <summary>Enough for 20,000 nodes that each have a temperature, a presence, a battery and a signal.</summary>
    public const int MostEntities = 80_000;

    public const int MostOnOneDevice = 64;

    private readonly Dictionary<string, List<Entity>> _byConfig = [];
    private readonly Dictionary<string, List<Entity>> _byTopic = [];
    private readonly Dictionary<string, List<Entity>> _byDevice = [];
    private int _count;

    /// <summary>Every topic that an entity names.</summary>
    public IEnumerable<string> Topics => _byTopic.Keys;

    /// <summary>Grows whenever <see cref="Topics"/> gains one.</summary>
    public int Version { get; private set; }

    /// <summary>Those whose state or availability comes on that topic.</summary>
    public IReadOnlyList<Entity> On(string topic) => _byTopic.GetValueOrDefault(topic) ?? [];

    public IReadOnlyList<Entity> Of(string device) => _byDevice.GetValueOrDefault(device) ?? [];

    /// <summary>Replaces what that discovery topic declared before, and returns the former entities.</summary>
    public List<Entity> Replace(string configTopic, List<Entity> entities)
    {
        _byConfig.Remove(configTopic, out var former);
        foreach (var entity in former ?? [])
        {
            _count--;
            Remove(_byDevice, entity.Device, entity);
            entity.Topics.ToList().ForEach(topic => Remove(_byTopic, topic, entity));
        }

        foreach (var entity in entities)
        {
            if (_count >= MostEntities || Of(entity.Device).Count >= MostOnOneDevice)
            {
                throw new FormatException(
                    $"discovery is limited to {MostEntities} entities, and {MostOnOneDevice} on one device");
            }

            _count++;
            Version += entity.Topics.All(_byTopic.ContainsKey) ? 0 : 1;
            Add(_byConfig, configTopic, entity);
            Add(_byDevice, entity.Device, entity);
            entity.Topics.ToList().ForEach(topic => Add(_byTopic, topic, entity));
        }

        return former ?? [];
    }

    /// <summary>The reading with the entity's value. Its device is vacant only when none of its detectors sees anybody.</summary>
    public Reading Read(Entity entity, Reading reading, Message message)
    {
        var read = entity.AddTo(reading, message);
        return entity.Quantity == Quantity.Presence && read.Occupied is not null
            ? read with { Occupied = Sightings.AnyPresence(Of(entity.Device).Select(other => other.Occupied)) }
            : read;
    }

    private static void Add(Dictionary<string, List<Entity>> index, string key, Entity entity)
    {
        index.TryAdd(key, []);
        index[key].Add(entity);
    }

    private static void Remove(Dictionary<string, List<Entity>> index, string key, Entity entity)
    {
        if (index[key].Remove(entity) && index[key].Count == 0)
        {
            index.Remove(key);
        }
    }
}
