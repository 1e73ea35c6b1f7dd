using System.CommandLine;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Logging;
using FieldKit.Shared.Input;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Configuration;

public sealed class RunOptionsTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheDefaultsAreClosedAndOnLoopback()
    {
        var settings = Read("");

        Assert.Equal(
            ("127.0.0.1:1883", "127.0.0.1:8080", false, false),
            (settings.Mqtt, settings.Http, settings.NoAuth, settings.AllowGaps));
        Assert.Equal((10, 35, 60, 300), (settings.Report, settings.LostAfter, settings.CheckIn, settings.FreshFor));
    }

    [Fact]
    public void AFlagOutranksTheEnvironmentWhichOutranksTheFile()
    {
        const string File = "report: 1\ncheck_in: 2\nfresh_for: 30\nallow_gaps: true\nheat: {hot: 60, fast_rise: 9}\nlog: json";

        var settings = Read(
            "--report 0.125 --allow-gaps false", File, "FIELDKIT_REPORT=5", "FIELDKIT_CHECK_IN=6", "FIELDKIT_HEAT__HOT=70");

        Assert.Equal((0.125, 6, 30, false), (settings.Report, settings.CheckIn, settings.FreshFor, settings.AllowGaps));
        Assert.Equal((70, 9, LogFormat.Json), (settings.Heat.Hot, settings.Heat.FastRise, settings.Log));
        Assert.Equal(57, Read("").Heat.Hot);
    }

    [Fact]
    public void ListsAndSectionsComeFromTheFileAndTheEnvironment()
    {
        const string File =
            "data: here\nstorage: {keep_days: 30}\ndialects:\n  mappings:\n    - {topic: plant/+/t, temperature: a.b, unit: F}";

        var settings = Read("", File, "FIELDKIT_HOSTS=a.example, b.example", "FIELDKIT_HARDWARE={buzzer: 4, active_low: [4]}");

        Assert.Equal(_folder.PathOf("here"), settings.Data);
        Assert.Equal(30, settings.Storage.KeepDays);
        Assert.Equal(("plant/+/t", "F"), (settings.Dialects.Mappings[0].Topic, settings.Dialects.Mappings[0].Unit));
        Assert.Equal(["a.example", "b.example"], settings.Hosts);
        Assert.Equal([4], settings.Hardware.ActiveLow);
    }

    [Fact]
    public void EveryErrorIsGivenAtOnceWithItsPlace()
    {
        var refusal = Assert.Throws<InputException>(
            () => Read("--check-in 0", "repot: 1\nheat:\n  hot: warm\nhttp: '8080'", "FIELDKIT_TLS=perhaps"));

        var file = _folder.PathOf("gateway.yaml");
        Assert.Equivalent(
            new (string, int?)[] { (file, 1), (file, 3), (file, 4), ("FIELDKIT_TLS", null), ("--check-in", null) },
            refusal.Errors.Select(error => (error.Source, error.Line)),
            strict: true);
        Assert.Contains("did you mean 'report'", refusal.Message);
    }

    [Theory]
    [InlineData("--no-auth --http 0.0.0.0:8080", "loopback")]
    [InlineData("--no-auth --mqtt [::]:1883", "loopback")]
    [InlineData("--no-auth --broker mqtt://broker.example:1883", "loopback")]
    [InlineData("--http 127.0.0.1:70000", "HOST:PORT")]
    [InlineData("--broker tcp://localhost:1883", "mqtt://HOST:PORT")]
    [InlineData("--broker mqtt://localhost --broker-ca ca.pem", "mqtts://")]
    [InlineData("--report NaN", "finite number")]
    [InlineData("--report -1", "must be from")]
    [InlineData("--report 10 --lost-after 5", "between its reports")]
    [InlineData("--key key.pem", "needs 'certificate'")]
    public void WhatCannotWorkIsRefused(string flags, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(flags)).Message);

    [Fact]
    public void APasswordInTheBrokersAddressIsRefusedWithoutBeingShown()
    {
        var refusal = Assert.Throws<InputException>(() => Read("--broker mqtt://user:hunter2@localhost:1883"));

        Assert.DoesNotContain("hunter2", refusal.Message);
        Assert.DoesNotContain("hunter2", Read("", "broker_user: user\nbroker_password: hunter2").ToString());
    }

    [Theory]
    [InlineData("--no-auth --http localhost:0 --mqtt [::1]:1883")]
    [InlineData("--no-auth --broker mqtt://[::1]:1883")]
    public void LoopbackHasManySpellings(string flags) => Assert.True(Read(flags).NoAuth);

    [Fact]
    public void AFileOfCommentsSetsNothing() => Assert.Equal(10, Read("", "# report: 5\n").Report);

    [Fact]
    public void TheReferencePageNamesEverySetting()
    {
        static IEnumerable<string> KeysUnder(Type type) => SettingsBinder.KeysOf(type).SelectMany(pair =>
            SettingsBinder.IsSection(pair.Value.PropertyType)
                ? KeysUnder(pair.Value.PropertyType).Append(pair.Key)
                : [pair.Key]);

        var page = File.ReadAllText(Checkout.PathOf("docs/configuration.md"));

        Assert.All(KeysUnder(typeof(GatewaySettings)), key => Assert.Contains($"`{key}`", page));
        Assert.All(
            page.Split("```yaml\n").Skip(1), example => Read("", example[..example.IndexOf("```", StringComparison.Ordinal)]));
    }

    private GatewaySettings Read(string flags, string? file = null, params string[] variables)
    {
        var command = new Command("run");
        var options = RunOptions.AddTo(command);
        var environment = variables.Select(variable => variable.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        environment["FIELDKIT_CONFIG"] = file is null ? "" : _folder.Write("gateway.yaml", file);
        var parsed = command.Parse(flags);
        Assert.Empty(parsed.Errors);
        return options.Read(parsed, environment);
    }
}
