using FieldKit.Gateway.Hardware;

namespace FieldKit.Gateway.Doctor;

/// <summary>Whether each pin can be claimed and each sensor read.</summary>
internal static class HardwareCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static List<Finding> Run(HardwareSettings settings, Buses buses, bool running) =>
    [
        .. CheckPins(settings, buses, running),
        .. settings.Sensors.Where(sensor => sensor.Type != LocalSensorType.Motion).Select(sensor => CheckSensor(sensor, buses)),
        .. UnnamedProbes(settings, buses),
    ];

    private static List<Finding> CheckPins(HardwareSettings settings, Buses buses, bool running)
    {
        if (!settings.Pins().Any())
        {
            return [new("pins", Verdict.Ok, "none is configured")];
        }

        List<Finding> findings = running
            ? [new("pins", Verdict.Warning, "not checked: the running gateway holds them, and shows their faults on its page")]
            : Claim(settings, buses);
        if (settings is { CoverageRelay: not null, Heartbeat: null })
        {
            findings.Add(
                new("pins", Verdict.Warning, "without the heartbeat circuit, coverage_relay stays on if the gateway is killed"));
        }

        return findings;
    }

    /// <summary>Outputs too are claimed as inputs, so that no relay pulls in.</summary>
    private static List<Finding> Claim(HardwareSettings settings, Buses buses)
    {
        using var pins = new Pins(settings, buses, TimeProvider.System);
        return
        [
            .. from use in settings.Pins()
               where pins.Read(use.Pin) is not null
               select new Finding("pins", Verdict.Ok, $"GPIO {use.Pin} ({use.Use}) can be used"),
            .. pins.Read(settings.Button) == true
                ? [new("pins", Verdict.Warning, "the button is down, or stuck")]
                : Array.Empty<Finding>(),
            .. pins.Faults.Select(fault => new Finding("pins", Verdict.Failed, fault)),
        ];
    }

    private static Finding CheckSensor(LocalSensorSettings sensor, Buses buses)
    {
        var measuring = Task.Run(() => Thermometers.Measure(sensor, buses));
        var (celsius, fault) = measuring.Wait(Patience)
            ? measuring.Result
            : (null, Thermometers.FaultOf(sensor, "its bus does not answer"));
        return new(
            "sensor",
            fault is null ? Verdict.Ok : Verdict.Failed,
            fault ?? $"{sensor.Node} ({sensor.Place}) reads {celsius:F1} °C");
    }

    private static IEnumerable<Finding> UnnamedProbes(HardwareSettings settings, Buses buses) =>
        from folder in Directory.Exists(buses.OneWireFolder) ? Directory.GetDirectories(buses.OneWireFolder, "28-*") : []
        let id = Path.GetFileName(folder)
        where !settings.Sensors.Any(sensor => id.Equals(sensor.Address, StringComparison.OrdinalIgnoreCase))
        orderby id
        select new Finding("sensor", Verdict.Warning, $"the DS18B20 {id} is on the bus but not in hardware.sensors");
}
