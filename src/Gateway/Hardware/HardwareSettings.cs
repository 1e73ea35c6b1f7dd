namespace FieldKit.Gateway.Hardware;

/// <summary>What is wired to the gateway. Pins are GPIO numbers, not places on the header; all are optional.</summary>
internal sealed record HardwareSettings
{
    /// <summary>No GPIO chip has more lines than this.</summary>
    private const int HighestPin = 511;

    /// <summary>Each sensor is read on a thread of its own.</summary>
    private const int MostSensors = 64;

    /// <summary>The N of <c>/dev/gpiochipN</c>; null finds a Raspberry Pi's header.</summary>
    public int? GpioChip { get; init; }

    public int? GreenLight { get; init; }

    public int? AmberLight { get; init; }

    public int? RedLight { get; init; }

    public int? Buzzer { get; init; }

    public int? CoverageRelay { get; init; }

    public int? AlarmRelay { get; init; }

    /// <summary>Pulses while the monitor is alive, for a circuit that drops the coverage relay when it stops.</summary>
    public int? Heartbeat { get; init; }

    /// <summary>A push button to ground.</summary>
    public int? Button { get; init; }

    /// <summary>Outputs and motion inputs that are on when the pin is low.</summary>
    public IReadOnlyList<int> ActiveLow { get; init; } = [];

    public IReadOnlyList<LocalSensorSettings> Sensors { get; init; } = [];

    /// <summary>Every pin in use, with the name of its setting.</summary>
    public IEnumerable<(string Use, int Pin)> Pins()
    {
        (string Use, int? Pin)[] uses =
        [
            ("green_light", GreenLight), ("amber_light", AmberLight), ("red_light", RedLight), ("buzzer", Buzzer),
            ("coverage_relay", CoverageRelay), ("alarm_relay", AlarmRelay), ("heartbeat", Heartbeat), ("button", Button),
            .. Sensors.Select(sensor => ($"sensor {sensor.Name}", sensor.Pin)),
        ];
        return uses.Where(use => use.Pin is not null).Select(use => (use.Use, use.Pin!.Value));
    }

    /// <summary>What is wrong with these settings.</summary>
    public IEnumerable<string> Faults() =>
    [
        .. Pins().Where(use => use.Pin is < 0 or > HighestPin).Select(use => $"{use.Use}: {use.Pin} is not a GPIO number"),
        .. Pins().GroupBy(use => use.Pin).Where(pin => pin.Count() > 1)
            .Select(pin => $"GPIO {pin.Key} is given to {string.Join(" and ", pin.Select(use => use.Use))}"),
        .. ActiveLow.Except(Pins().Select(use => use.Pin)).Select(pin => $"active_low: nothing uses GPIO {pin}"),
        .. Sensors.GroupBy(sensor => sensor.Name).Where(name => name.Count() > 1)
            .Select(name => $"two sensors are named '{name.Key}'"),

        // One device read under two names could fill two positions.
        .. Sensors.Where(sensor => sensor.Type != LocalSensorType.Motion).GroupBy(sensor => sensor.Place)
            .Where(place => place.Count() > 1)
            .Select(place => $"{string.Join(" and ", place.Select(sensor => sensor.Name))} are one device: {place.Key}"),
        .. Sensors.SelectMany(sensor => sensor.Mistakes().Select(mistake => $"sensor '{sensor.Name}': {mistake}")),
        .. Sensors.Count > MostSensors ? [$"there may be at most {MostSensors} sensors"] : Array.Empty<string>(),
        .. GpioChip < 0 ? ["gpio_chip: give the N of /dev/gpiochipN"] : Array.Empty<string>(),
    ];
}
