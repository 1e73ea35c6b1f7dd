using System.Device.I2c;
using Iot.Device.Bmxx80;
using Iot.Device.OneWire;
using Iot.Device.Sht4x;

namespace FieldKit.Gateway.Hardware;

/// <summary>Takes one measurement. A device is opened anew each time, so one that lost power is set up again.</summary>
internal static class Thermometers
{
    /// <summary>Blocks for up to a second. Gives °C, or why there is no temperature.</summary>
    public static (double? Celsius, string? Fault) Measure(LocalSensorSettings sensor, Buses buses)
    {
        try
        {
            var celsius = sensor.Type switch
            {
                LocalSensorType.Ds18b20 => Ds18b20(buses.OneWireFolder, sensor.Address!.ToLowerInvariant()),
                LocalSensorType.Sht4x => OnI2c(sensor, buses, Sht4x),
                _ => OnI2c(sensor, buses, Bme280),
            };
            return (celsius, null);
        }
        catch (Exception failure)
        {
            // The bindings throw many kinds of exception, and none may end the monitoring.
            return (null, FaultOf(sensor, failure.Message));
        }
    }

    public static string FaultOf(LocalSensorSettings sensor, string cause) =>
        $"{sensor.Node} ({sensor.Place}) cannot be read: {cause}";

    private static double OnI2c(LocalSensorSettings sensor, Buses buses, Func<I2cDevice, double> read)
    {
        using var device = buses.OpenI2c(new I2cConnectionSettings(sensor.Bus, sensor.I2cAddress!.Value));
        return read(device);
    }

    private static double Sht4x(I2cDevice device)
    {
        // Its Temperature property would repeat the last good value after a bad checksum.
        using var sensor = new Sht4x(device);
        return sensor.ReadHumidityAndTemperature().Temperature?.DegreesCelsius
            ?? throw new IOException("its answer fails the checksum");
    }

    private static double Bme280(I2cDevice device)
    {
        using var sensor = new Bme280(device);
        return sensor.Read().Temperature?.DegreesCelsius ?? throw new IOException("it made no measurement");
    }

    private static double Ds18b20(string folder, string id)
    {
        var scratchpad = Path.Combine(folder, id, "w1_slave");
        if (!File.Exists(scratchpad))
        {
            throw new IOException(
                Directory.Exists(folder) ? "it is not on the bus" : "1-Wire is off; turn it on with raspi-config");
        }

        // The binding joins its fixed folder, the bus and the id, so a whole path as the bus takes the folder's place.
        var celsius = new OneWireThermometerDevice(folder, id).ReadTemperature().DegreesCelsius;

        // A data line held low reads as nine zeros, which pass the checksum and would mean 0 °C.
        return celsius == 0 && File.ReadAllText(scratchpad).StartsWith("00 00 00 00 00 00 00 00 00", StringComparison.Ordinal)
            ? throw new IOException("its data line is held low; check the pull-up resistor")
            : celsius;
    }
}
