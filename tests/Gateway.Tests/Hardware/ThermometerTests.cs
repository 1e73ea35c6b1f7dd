using System.Device.Gpio;
using System.Device.I2c;
using FieldKit.Gateway.Hardware;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Hardware;

public sealed class ThermometerTests
{
    private const string Probe = "28-0316a2799d4f";

    [Theory]
    [InlineData(-12.3)]
    [InlineData(21.5)]
    [InlineData(110)]
    public void AnSht4xGivesItsTemperature(double celsius) =>
        Assert.Equal(celsius, Measure(LocalSensorType.Sht4x, new SimulatedSht4x { Celsius = celsius }).Celsius!.Value, 2);

    [Fact]
    public void ABadChecksumIsAFaultAndNotTheValueBefore()
    {
        using var chip = new SimulatedSht4x();
        Assert.NotNull(Measure(LocalSensorType.Sht4x, chip).Celsius);

        chip.Garbled = true;

        Assert.Equal(
            (null, "local:plant (0x44 on /dev/i2c-1) cannot be read: its answer fails the checksum"),
            Measure(LocalSensorType.Sht4x, chip));
    }

    [Fact]
    public void ABme280GivesItsTemperatureAlsoAfterLosingPower()
    {
        using var chip = new SimulatedBme280();
        Assert.Equal(25.08, Measure(LocalSensorType.Bme280, chip).Celsius!.Value, 2);

        chip.LosePower();

        Assert.Equal(25.08, Measure(LocalSensorType.Bme280, chip).Celsius!.Value, 2);
    }

    [Fact]
    public void AnotherChipAtTheAddressIsAFault() =>
        Assert.Null(Measure(LocalSensorType.Bme280, new SimulatedBme280(chipId: 0x58)).Celsius);

    [Theory]
    [InlineData("58 01 4b 46 7f ff 08 10 f9", "YES", 21_500, 21.5)]
    [InlineData("5e ff 4b 46 7f ff 02 10 b6", "YES", -10_125, -10.125)]
    [InlineData("00 00 4b 46 7f ff 10 10 69", "YES", 0, 0.0)]
    [InlineData("58 01 4b 46 7f ff 08 10 00", "NO", 21_500, null)]
    [InlineData("00 00 00 00 00 00 00 00 00", "YES", 0, null)]
    public void ADs18b20IsReadThroughTheKernelsFile(string bytes, string verdict, int thousandths, double? expected)
    {
        using var scratch = new ScratchFolder();
        Directory.CreateDirectory(scratch.PathOf(Probe));
        scratch.Write($"{Probe}/w1_slave", $"{bytes} : crc={bytes[^2..]} {verdict}\n{bytes} t={thousandths}\n");

        var (celsius, fault) = MeasureProbe(scratch.Root);

        Assert.Equal(expected, celsius);
        Assert.Equal(expected is null, fault is not null);
    }

    [Fact]
    public void AMissingProbeIsToldFromAMissingBus()
    {
        using var scratch = new ScratchFolder();

        Assert.EndsWith("it is not on the bus", MeasureProbe(scratch.Root).Fault, StringComparison.Ordinal);
        Assert.Contains("1-Wire is off", MeasureProbe(scratch.PathOf("absent")).Fault, StringComparison.Ordinal);
    }

    [Fact]
    public void TheHeaderIsFoundByItsLabelWhateverItsNumber()
    {
        GpioChipInfo[] others =
            [new(0, "gpiochip0", "gpio-brcmstb@107d508500", 32), new(1, "gpiochip1", "raspberrypi-exp-gpio", 8)];

        Assert.Equal(4, GpioChips.FindHeader([.. others, new(4, "gpiochip4", "pinctrl-rp1", 54)]));
        Assert.Equal(2, GpioChips.FindHeader([new(2, "gpiochip2", "pinctrl-bcm2711", 58), .. others]));
        Assert.Contains(
            "gpio_chip", Assert.Throws<IOException>(() => GpioChips.FindHeader(others)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void MistakesInTheSettingsAreAllNamed()
    {
        var settings = new HardwareSettings
        {
            Buzzer = 5,
            Button = 5,
            RedLight = -1,
            ActiveLow = [9],
            Sensors =
            [
                new() { Name = "a", Type = LocalSensorType.Sht4x },
                new() { Name = "b", Type = LocalSensorType.Sht4x, Address = "68" },
                new() { Name = "b", Type = LocalSensorType.Ds18b20, Address = "../../etc" },
                new() { Name = "c", Type = LocalSensorType.Motion },
                new() { Name = "d", Type = LocalSensorType.Bme280, Address = "0x99" },
            ],
        };

        Assert.Equal(
            [
                "red_light: -1 is not a GPIO number",
                "GPIO 5 is given to buzzer and button",
                "active_low: nothing uses GPIO 9",
                "two sensors are named 'b'",
                "a and b are one device: 0x44 on /dev/i2c-1",
                "sensor 'b': it needs an address such as 28-0316a2799d4f; `fieldkit-gateway doctor` lists those on the bus",
                "sensor 'c': it needs a pin, and no address",
                "sensor 'd': its address must be from 0x08 to 0x77",
            ],
            settings.Faults());
    }

    private static (double? Celsius, string? Fault) Measure(LocalSensorType type, I2cDevice chip) =>
        Thermometers.Measure(new() { Name = "plant", Type = type }, new Buses(_ => new SimulatedPins(), _ => chip, ""));

    private static (double? Celsius, string? Fault) MeasureProbe(string folder) => Thermometers.Measure(
        new() { Name = "probe", Type = LocalSensorType.Ds18b20, Address = Probe.ToUpperInvariant() },
        new Buses(_ => new SimulatedPins(), _ => new SimulatedSht4x(), folder));
}
