using System.Net;
using System.Net.Sockets;
using FieldKit.Gateway.Doctor;
using FieldKit.Gateway.Hardware;
using FieldKit.Gateway.Storage;
using FieldKit.Gateway.Tests.Hardware;
using FieldKit.Gateway.Tests.Storage;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Doctor;

public sealed class DoctorTests : IDisposable
{
    private const string AnyPort = "127.0.0.1:0";

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task AFreshMachinePassesAndIsLeftAsItWas()
    {
        var (status, output, _) = await Commands.RunAsync(
            "doctor", "--data", _scratch.PathOf("new/data"), "--http", AnyPort, "--mqtt", AnyPort);

        Assert.True(status == 0, output);
        Assert.Matches(@"disk .* can be written[\s\S]*clock[\s\S]*http .* is free[\s\S]*pins", output);
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Root));
    }

    [Fact]
    public async Task ATakenPortFailsUnlessTheGatewayIsRunning()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var taken = listener.LocalEndpoint.ToString()!;
        string[] doctor = ["doctor", "--data", _scratch.Root, "--http", taken, "--broker", $"mqtt://{taken}"];

        var (status, output, _) = await Commands.RunAsync(doctor);
        Assert.Equal(1, status);
        Assert.Contains($"FAILED   http     {taken} is taken", output, StringComparison.Ordinal);
        Assert.Contains($"ok       broker   {taken}", output, StringComparison.Ordinal);

        await using var store = Store.Open(_scratch.Root, new StoreSettings(), TimeProvider.System);
        Assert.Equal(0, (await Commands.RunAsync(doctor)).Status);
    }

    [Fact]
    public void ADiskWithoutItsReserveAFileAndANewerFormatFail()
    {
        static bool Fails(string folder, StoreSettings settings) =>
            DiskCheck.Run(folder, settings).Any(one => one.Verdict == Verdict.Failed);

        Assert.True(Fails(_scratch.Root, new StoreSettings { ReserveMegabytes = 1e12 }));
        Assert.True(Fails(_scratch.Write("format", "fieldkit-data 7"), new StoreSettings()));
        Assert.True(Fails(_scratch.Root, new StoreSettings()));
    }

    [Fact]
    public void AClockThatIsUnsetOrBehindTheDataFails()
    {
        var now = StoreSamples.Noon;

        Assert.Equal(Verdict.Failed, ClockCheck.Run(DateTimeOffset.UnixEpoch, null, true).Verdict);
        Assert.Equal(Verdict.Failed, ClockCheck.Run(now, now.AddDays(2), true).Verdict);
        Assert.Equal(Verdict.Warning, ClockCheck.Run(now, now, false).Verdict);
        Assert.Equal(Verdict.Ok, ClockCheck.Run(now, now.AddDays(-2), true).Verdict);
    }

    [Fact]
    public void PinsAndSensorsAreCheckedWithoutSwitchingAnOutput()
    {
        using var pins = new SimulatedPins { Busy = { 25 } };
        Directory.CreateDirectory(_scratch.PathOf("28-00000000beef"));
        var settings = new HardwareSettings
        {
            Buzzer = 25,
            CoverageRelay = 20,
            Sensors = [new() { Name = "cabinet", Type = LocalSensorType.Sht4x }],
        };

        var findings = HardwareCheck.Run(
            settings, new Buses(_ => pins, _ => new SimulatedSht4x(), _scratch.Root), running: false);

        Assert.Equal(
            [
                new("pins", Verdict.Ok, "GPIO 20 (coverage_relay) can be used"),
                new("pins", Verdict.Failed, "GPIO 25 (buzzer) cannot be used: Device or resource busy"),
                new("pins", Verdict.Warning, "without the heartbeat circuit, coverage_relay stays on if the gateway is killed"),
                new("sensor", Verdict.Ok, "local:cabinet (0x44 on /dev/i2c-1) reads 21.5 °C"),
                new Finding("sensor", Verdict.Warning, "the DS18B20 28-00000000beef is on the bus but not in hardware.sensors"),
            ],
            findings);
        Assert.Empty(pins.High);
    }
}
