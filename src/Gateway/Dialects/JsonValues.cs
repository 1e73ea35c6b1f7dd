using System.Globalization;
using System.Text.Json;

namespace FieldKit.Gateway.Dialects;

/// <summary>Reads values as firmware writes them. What is missing is the undefined element, and reads as null.</summary>
internal static class JsonValues
{
    public static JsonElement At(this JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(key, out var value) ? value : default;

    public static bool Exists(this JsonElement value) => value.ValueKind != JsonValueKind.Undefined;

    public static IEnumerable<JsonProperty> Members(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject() : [];

    /// <summary>The items of a list; a lone value counts as a list of one.</summary>
    public static IEnumerable<JsonElement> Items(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray(),
        JsonValueKind.Undefined or JsonValueKind.Null => [],
        _ => [value],
    };

    public static string? AsText(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => null,
    };

    /// <summary>A finite number, also one written as a string.</summary>
    public static double? AsNumber(this JsonElement value)
    {
        var number = double.NaN;
        var read = value.ValueKind switch
        {
            JsonValueKind.Number => value.TryGetDouble(out number),
            JsonValueKind.String =>
                double.TryParse(value.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out number),
            _ => false,
        };
        return read && double.IsFinite(number) ? number : null;
    }

    public static long? AsWhole(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number when value.TryGetInt64(out var whole) => whole,
        _ => value.AsNumber() is { } number && double.IsInteger(number) && Math.Abs(number) < 1e15 ? (long)number : null,
    };

    /// <summary>In °C. NaN when the value is there but is no number: the node is saying that its probe failed.</summary>
    public static double? AsTemperature(this JsonElement value, TemperatureUnit unit = TemperatureUnit.Celsius) =>
        value.AsNumber() is { } number ? TemperatureUnits.ToCelsius(number, unit) : value.Exists() ? double.NaN : null;

    public static double? AsPercent(this JsonElement value) =>
        value.AsNumber() is >= 0 and <= 100 and var percent ? percent : null;

    public static double? AsSeconds(this double? number) => number is > 0 and <= Sightings.LongestSeconds ? number : null;

    /// <summary>A signal strength. Firmware writes 0 or a percentage when it has none in dBm.</summary>
    public static double? AsDbm(this JsonElement value) => value.AsNumber() is > -200 and < 0 and var dbm ? dbm : null;

    public static bool? AsFlag(this JsonElement value) => value.AsText()?.ToLowerInvariant() switch
    {
        "true" or "on" or "1" or "yes" or "occupied" or "detected" => true,
        "false" or "off" or "0" or "no" or "vacant" or "unoccupied" or "clear" => false,
        _ => null,
    };

    /// <summary>True for online, false for offline; anything else is malformed.</summary>
    public static bool AsOnline(this JsonElement value) => value.AsText()?.ToLowerInvariant() switch
    {
        "online" or "true" => true,
        "offline" or "false" => false,
        _ => throw new FormatException("the payload is neither online nor offline"),
    };
}
