using System.Device.Gpio;
using System.Device.I2c;

namespace FieldKit.Gateway.Hardware;

/// <summary>How the machine's pins and buses are reached. Tests put simulated ones under the real bindings.</summary>
/// <param name="OpenGpio">Takes the chip's number, or null to find it.</param>
/// <param name="OpenI2c">Takes the bus and address.</param>
/// <param name="OneWireFolder">Where the kernel shows a folder for each 1-Wire device.</param>
internal sealed record Buses(
    Func<int?, GpioDriver> OpenGpio, Func<I2cConnectionSettings, I2cDevice> OpenI2c, string OneWireFolder)
{
    public static Buses OfThisMachine { get; } = new(GpioChips.Open, OpenI2cDevice, "/sys/bus/w1/devices");

    private static I2cDevice OpenI2cDevice(I2cConnectionSettings settings) => File.Exists($"/dev/i2c-{settings.BusId}")
        ? I2cDevice.Create(settings)
        : throw new IOException($"there is no /dev/i2c-{settings.BusId}; turn I2C on with raspi-config");
}
