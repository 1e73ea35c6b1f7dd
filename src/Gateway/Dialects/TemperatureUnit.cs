namespace FieldKit.Gateway.Dialects;

internal enum TemperatureUnit
{
    Celsius,
    Fahrenheit,
    Kelvin,
}

internal static class TemperatureUnits
{
    /// <summary>Null for anything but a spelling of one of the three.</summary>
    public static TemperatureUnit? Parse(string? text) => text?.Trim().TrimStart('°', 'º').ToUpperInvariant() switch
    {
        "C" or "℃" or "CELSIUS" => TemperatureUnit.Celsius,
        "F" or "℉" or "FAHRENHEIT" => TemperatureUnit.Fahrenheit,
        "K" or "KELVIN" => TemperatureUnit.Kelvin,
        _ => null,
    };
}
