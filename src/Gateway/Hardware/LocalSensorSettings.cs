using System.Globalization;
using System.Text.RegularExpressions;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Hardware;

internal enum LocalSensorType
{
    Ds18b20,
    Sht4x,
    Bme280,
    Motion,
}

/// <summary>A sensor wired to the gateway. It is the node <c>local:NAME</c>.</summary>
internal sealed partial record LocalSensorSettings
{
    private const int LowestAddress = 0x08, HighestAddress = 0x77;

    public string Name { get; init; } = "";

    public LocalSensorType? Type { get; init; }

    /// <summary>A DS18B20's id, such as <c>28-0316a2799d4f</c>, or an I²C address, such as <c>0x44</c>.</summary>
    public string? Address { get; init; }

    /// <summary>The N of <c>/dev/i2c-N</c>.</summary>
    public int Bus { get; init; } = 1;

    /// <summary>Of a motion sensor.</summary>
    public int? Pin { get; init; }

    public string Node => LinkChanged.LocalPrefix + Name;

    /// <summary>The type's usual one unless another is given; null if that is no address.</summary>
    public int? I2cAddress => Address switch
    {
        null => Type == LocalSensorType.Sht4x ? 0x44 : 0x76,
        ['0', 'x' or 'X', .. var digits] => int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var hex) ? hex : null,
        _ => int.TryParse(Address, CultureInfo.InvariantCulture, out var number) ? number : null,
    };

    /// <summary>Where it is wired, in words.</summary>
    public string Place => Type switch
    {
        LocalSensorType.Ds18b20 => $"1-Wire {Address?.ToLowerInvariant()}",
        LocalSensorType.Motion => $"GPIO {Pin}",
        _ => $"0x{I2cAddress:x2} on /dev/i2c-{Bus}",
    };

    public IEnumerable<string> Mistakes()
    {
        if (string.IsNullOrWhiteSpace(Name))
        {
            yield return "it needs a name";
        }

        var mistake = Type switch
        {
            null => "it needs a type: ds18b20, sht4x, bme280 or motion",
            LocalSensorType.Motion => Pin is null || Address is not null ? "it needs a pin, and no address" : null,
            _ when Pin is not null => "only a motion sensor has a pin",
            LocalSensorType.Ds18b20 when !OneWireId().IsMatch(Address ?? "") =>
                "it needs an address such as 28-0316a2799d4f; `fieldkit-gateway doctor` lists those on the bus",
            LocalSensorType.Ds18b20 => null,
            _ when I2cAddress is not (>= LowestAddress and <= HighestAddress) => "its address must be from 0x08 to 0x77",
            _ => Bus < 0 ? "its bus is the N of /dev/i2c-N" : null,
        };
        if (mistake is not null)
        {
            yield return mistake;
        }
    }

    [GeneratedRegex(@"\A[0-9a-fA-F]{2}-[0-9a-fA-F]{12}\z")]
    private static partial Regex OneWireId();
}
