using System.Text.Json;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Gateway.Mqtt;

namespace FieldKit.Gateway.Dialects.Discovery;

/// <summary>Reads the entities that matter here out of a Home Assistant discovery message.</summary>
/// <param name="own">An entity's settings.</param>
/// <param name="shared">The settings of the whole message, which an entity of a device may leave out.</param>
internal sealed class DiscoveryMessage(JsonElement own, JsonElement shared)
{
    /// <summary><paramref name="levels"/> are those of its topic between the discovery prefix and <c>config</c>.</summary>
    public static List<Entity> Read(string[] levels, JsonElement config)
    {
        if (levels[0] != "device")
        {
            return new DiscoveryMessage(config, config).ToEntity(levels[0], levels) is { } entity ? [entity] : [];
        }

        return [.. Either(config, "cmps", "components").Members()
            .Select(part => new DiscoveryMessage(part.Value, config).ToEntity(PlatformOf(part.Value), [.. levels, part.Name]))
            .OfType<Entity>()];
    }

    private static string? PlatformOf(JsonElement component) => Either(component, "p", "platform").AsText();

    private static JsonElement Either(JsonElement settings, string brief, string full) =>
        settings.At(brief).Exists() ? settings.At(brief) : settings.At(full);

    private JsonElement Setting(string brief, string full) =>
        Either(own, brief, full).Exists() ? Either(own, brief, full) : Either(shared, brief, full);

    private Entity? ToEntity(string? component, string[] levels)
    {
        var unit = Setting("unit_of_meas", "unit_of_measurement").AsText();
        var kind = Setting("dev_cla", "device_class").AsText();
        if (QuantityOf(component, kind, unit) is not { } quantity || TopicOf(Setting("stat_t", "state_topic")) is not { } state)
        {
            return null;
        }

        var text = Setting("val_tpl", "value_template").AsText();
        var template = ValueTemplate.Parse(text);
        var scale = TemperatureUnits.Parse(unit);
        var strangeUnit = quantity == Quantity.Temperature && unit is not null && scale is null;
        var problem = template is null ? $"Its template cannot be evaluated, so add a mapping: {string.Concat(text!.Take(200))}"
            : strangeUnit ? "Its unit is not °C, °F or K, so add a mapping."
            : "";
        var device = Setting("dev", "device");
        var id = Setting("uniq_id", "unique_id").AsText() ?? string.Join('/', levels[1..]);
        var identifier = Either(device, "ids", "identifiers").Items().FirstOrDefault().AsText()
            ?? Either(device, "cns", "connections").Items().FirstOrDefault().Items().LastOrDefault().AsText();
        List<Availability> availability = [.. AvailabilitySources()];
        return new Entity
        {
            Id = Entity.Prefix + id,
            Device = "device:" + (identifier ?? (levels[0] == "device" ? levels[^2] : id)),
            Quantity = quantity,
            StateTopic = state,
            Template = problem.Length == 0 ? template : null,
            Problem = problem,
            Unit = scale,
            On = Setting("pl_on", "payload_on").AsText() ?? "ON",
            Off = Setting("pl_off", "payload_off").AsText() ?? "OFF",
            IntervalSeconds = Setting("exp_aft", "expire_after").AsNumber().AsSeconds() / Pace.IntervalsToDeadline,
            Availability = availability,
            IsEspHome = text is null && EspHomeDialect.NameIn(state) is { } name && IsEspHome(name, levels, availability),
        };
    }

    /// <summary>Other firmware uses topics of the same shape, with many devices under one first level.</summary>
    private bool IsEspHome(string name, string[] levels, List<Availability> availability)
    {
        var software = Either(Setting("dev", "device"), "sw", "sw_version").AsText() ?? "";
        return levels.Skip(1).Any(level => level.StartsWith(name, StringComparison.Ordinal))
            || availability.Any(source => source.Topic == name + "/status")
            || software.Contains("esphome", StringComparison.OrdinalIgnoreCase);
    }

    private Quantity? QuantityOf(string? component, string? kind, string? unit) => (component, kind) switch
    {
        // A diagnostic temperature is the chip's, not the room's.
        ("sensor", "temperature" or null) when Setting("ent_cat", "entity_category").AsText() is not null => null,
        ("sensor", "temperature") => Quantity.Temperature,
        ("sensor", null) when unit is "°C" or "°F" => Quantity.Temperature,
        ("sensor", "battery") when unit is null or "%" => Quantity.Battery,
        ("sensor", "signal_strength") => Quantity.Signal,
        ("binary_sensor", "occupancy" or "motion" or "presence") => Quantity.Presence,
        _ => null,
    };

    private IEnumerable<Availability> AvailabilitySources()
    {
        var (online, offline) = (Setting("pl_avail", "payload_available"), Setting("pl_not_avail", "payload_not_available"));
        var listed = Setting("avty", "availability").Items().Take(8).Select(source => (
            Either(source, "t", "topic"),
            Either(source, "val_tpl", "value_template"),
            Either(source, "pl_avail", "payload_available"),
            Either(source, "pl_not_avail", "payload_not_available")));
        var single = (Setting("avty_t", "availability_topic"), Setting("avty_tpl", "availability_template"), online, offline);
        foreach (var (topic, text, up, down) in listed.Append(single))
        {
            if (TopicOf(topic) is { } name && ValueTemplate.Parse(text.AsText()) is { } template)
            {
                yield return new Availability(name, template, up.AsText() ?? "online", down.AsText() ?? "offline");
            }
        }
    }

    /// <summary>A <c>~</c> at either end stands for the base topic.</summary>
    private string? TopicOf(JsonElement setting)
    {
        var root = Setting("~", "~").AsText();
        var topic = setting.AsText() switch
        {
            ['~', .. var rest] when root is not null => root + rest,
            [.. var rest, '~'] when root is not null => rest + root,
            var text => text,
        };
        return topic is not null && TopicFilter.IsTopic(topic) ? topic : null;
    }
}
