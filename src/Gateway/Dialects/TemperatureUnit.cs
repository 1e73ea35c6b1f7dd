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

    /// <summary>To 0.01, and never -0. With no unit the value is in °C already.</summary>
    public static double ToCelsius(double value, TemperatureUnit? unit) => Math.Round(
        unit switch
        {
            TemperatureUnit.Fahrenheit => (value - 32) / 1.8,
            TemperatureUnit.Kelvin => value - 273.15,
            _ => value,
        },
        2) + 0.0;
}
