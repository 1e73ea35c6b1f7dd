using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects.Discovery;

internal enum Quantity
{
    Temperature,
    Presence,
    Battery,
    Signal,
}

/// <summary>A topic that says whether an entity can be reached.</summary>
internal sealed record Availability(string Topic, ValueTemplate Template, string Online, string Offline);

/// <summary>One value of a device, as its discovery message declares it.</summary>
internal sealed class Entity
{
    public const string Prefix = "ha:";

    /// <summary><c>ha:</c> and its unique id; null when it has none that is really unique.</summary>
    public string? Id { get; set; }

    /// <summary>The id under which another dialect knows its device.</summary>
    public string? Native { get; set; }

    /// <summary>The same for all entities of one device.</summary>
    public required string Device { get; set; }

    public required Quantity Quantity { get; init; }

    public required string StateTopic { get; init; }

    /// <summary>Null when it cannot be evaluated.</summary>
    public required ValueTemplate? Template { get; init; }

    /// <summary>Why it cannot be read; empty when it can.</summary>
    public string Problem { get; init; } = "";

    public TemperatureUnit? Unit { get; init; }

    public string On { get; init; } = "ON";

    public string Off { get; init; } = "OFF";

    /// <summary>The interval that makes its <c>expire_after</c> its deadline.</summary>
    public double? IntervalSeconds { get; init; }

    public IReadOnlyList<Availability> Availability { get; init; } = [];

    /// <summary>Whether its topics and its description are ESPHome's.</summary>
    public bool IsEspHome { get; init; }

    /// <summary>What a presence detector last said.</summary>
    public bool? Occupied { get; private set; }

    /// <summary>Whether it can be fitted by itself; a battery only belongs to something that can.</summary>
    public bool IsSensor => Quantity is Quantity.Temperature or Quantity.Presence;

    public IEnumerable<string> Topics => Availability.Select(source => source.Topic).Append(StateTopic).Distinct();

    /// <summary>The reading with this entity's value from a message on its state topic.</summary>
    public Reading AddTo(Reading reading, Message message)
    {
        if (Template?.Evaluate(message) is not { } value || !value.Exists())
        {
            return reading;
        }

        switch (Quantity)
        {
            case Quantity.Temperature:
                return reading with
                {
                    Temperature = value.AsTemperature(Unit ?? TemperatureUnit.Celsius),
                    UnitUnknown = Unit is null,
                };
            case Quantity.Battery:
                return reading with { Battery = value.AsPercent() };
            case Quantity.Signal:
                return reading with { Rssi = value.AsDbm() };
            default:
                var text = value.AsText();
                Occupied = On.Equals(text, StringComparison.OrdinalIgnoreCase) ? true
                    : Off.Equals(text, StringComparison.OrdinalIgnoreCase) ? false
                    : null;
                return reading with { Occupied = Occupied };
        }
    }
}
