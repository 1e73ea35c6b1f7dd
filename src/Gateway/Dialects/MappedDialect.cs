using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>Reads what a mapping in the configuration describes.</summary>
internal sealed partial class MappedDialect(TopicMapping mapping) : IDialect
{
    private readonly TemperatureUnit _unit = TemperatureUnits.Parse(mapping.Unit) ?? TemperatureUnit.Celsius;
    private readonly ValuePath? _temperature = PathOf(mapping.Temperature);
    private readonly ValuePath? _occupied = PathOf(mapping.Occupied);
    private readonly ValuePath? _battery = PathOf(mapping.Battery);
    private readonly ValuePath? _rssi = PathOf(mapping.Rssi);

    public IEnumerable<string> Filters => [mapping.Topic];

    /// <summary>Why the mapping cannot be used.</summary>
    public static IEnumerable<string> FaultsOf(TopicMapping mapping)
    {
        if (!TopicFilter.IsValid(mapping.Topic))
        {
            yield return $"topic '{mapping.Topic}' is no MQTT topic filter, such as plant/+/climate";
        }

        if (TemperatureUnits.Parse(mapping.Unit) is null)
        {
            yield return $"unit '{mapping.Unit}' is not C, F or K";
        }

        if (mapping.Interval is <= 0 or double.NaN or double.PositiveInfinity)
        {
            yield return "interval must be a number of seconds above 0";
        }

        var paths = new[] { mapping.Temperature, mapping.Occupied, mapping.Battery, mapping.Rssi }.OfType<string>().ToList();
        if (paths.Count == 0)
        {
            yield return "it reads nothing: give temperature, occupied, battery or rssi";
        }

        var wildcards = mapping.Topic.Count(character => character is '+' or '#');
        foreach (var place in Placeholder().Matches(mapping.Node).Select(match => match.Groups[1].Value))
        {
            if (WildcardNumber(place) is not { } number)
            {
                paths.Add(place);
            }
            else if (number < 1 || number > wildcards)
            {
                yield return $"node '{mapping.Node}' uses wildcard {number}, but the topic has {wildcards}: name the node";
            }
        }

        foreach (var path in paths.Where(path => ValuePath.Parse(path) is null))
        {
            yield return $"'{path}' is no path: write a.b[0].c, or $ for the whole payload";
        }
    }

    public bool Read(Message message, List<Observation> heard)
    {
        if (!TopicFilter.Covers(mapping.Topic, message.Topic))
        {
            return false;
        }

        if (message.IsEmpty)
        {
            return true;
        }

        var wildcards = TopicFilter.Captures(mapping.Topic, message.Topic);
        var node = Placeholder().Replace(mapping.Node, match => WildcardNumber(match.Groups[1].Value) is { } number
            ? wildcards[number - 1]
            : Value(PathOf(match.Groups[1].Value), message).AsText()
                ?? throw new FormatException($"the payload has no {match.Value}"));
        if (mapping.Interval is { } seconds)
        {
            heard.Add(new NodeDescribed(node) { IntervalSeconds = seconds });
        }

        heard.AddReading(new Reading(node)
        {
            Temperature = Value(_temperature, message).AsTemperature(_unit),
            Occupied = Value(_occupied, message).AsFlag(),
            Battery = Value(_battery, message).AsPercent(),
            Rssi = Value(_rssi, message).AsDbm(),
        });
        return true;
    }

    private static ValuePath? PathOf(string? text) => text is null ? null : ValuePath.Parse(text);

    private static JsonElement Value(ValuePath? path, Message message) => path?.In(message) ?? default;

    private static int? WildcardNumber(string place) =>
        int.TryParse(place, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    [GeneratedRegex(@"\{([^{}]*)\}")]
    private static partial Regex Placeholder();
}
