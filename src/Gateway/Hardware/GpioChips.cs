using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;

namespace FieldKit.Gateway.Hardware;

/// <summary>Finds the header's GPIO chip, whose number differs between models and releases, with either libgpiod.</summary>
internal static class GpioChips
{
    /// <summary>The Pi 5, the Pi 4, and the earlier ones.</summary>
    private static readonly string[] HeaderLabels = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];

    public static GpioDriver Open(int? chip)
    {
        if (!Directory.Exists("/dev") || !Directory.EnumerateFiles("/dev", "gpiochip*").Any())
        {
            throw new IOException("this machine has no /dev/gpiochip device");
        }

        // libgpiod 2 is libgpiod.so.3, and libgpiod 1 is libgpiod.so.2.
        if (NativeLibrary.TryLoad("libgpiod.so.3", out _))
        {
            return new LibGpiodV2Driver(chip ?? FindHeader(LibGpiodV2Driver.GetAvailableChips()));
        }

        return NativeLibrary.TryLoad("libgpiod.so.2", out _)
            ? new LibGpiodDriver(chip ?? FindHeader(LibGpiodDriver.GetAvailableChips()))
            : throw new IOException("libgpiod is missing; install the package gpiod");
    }

    public static int FindHeader(IList<GpioChipInfo> chips)
    {
        if (chips.FirstOrDefault(chip => HeaderLabels.Contains(chip.Label)) is { } header)
        {
            return header.Id;
        }

        var found = string.Join(", ", chips.Select(chip => $"{chip.Id} ({chip.Label})"));
        throw new IOException(chips.Count == 0
            ? "no GPIO chip can be opened; the user must be in the group gpio"
            : $"none of the chips is a Raspberry Pi's header; set hardware.gpio_chip to one of {found}");
    }
}
