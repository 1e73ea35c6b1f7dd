using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class ShellyTests
{
    private const string Rpc = "f2/ht/events/rpc";

    private readonly Ear _ear = new();

    [Fact]
    public void TheFirstGenerationSendsBareValuesInAnUnknownUnit()
    {
        Assert.Equal(
            [
                new NodeDescribed("shelly:ht") { SleepsByItself = true, IntervalSeconds = 43_200 },
                new Reading("shelly:ht") { Temperature = 72, UnitUnknown = true },
            ],
            _ear.Hear("shellies/ht/sensor/temperature", "72"));
        Assert.Equal(88, _ear.Reading("shellies/ht/sensor/battery", "88").Battery);
        Assert.Equal(600, _ear.One<NodeDescribed>("shellies/ht/sensor/ext_power", "true").IntervalSeconds);
        Assert.Equal([new NodeOffline("shelly:ht")], _ear.Hear("shellies/ht/online", "false"));
        Assert.Empty(_ear.Hear("shellies/relay/temperature", "55"));
    }

    [Fact]
    public void ASensorErrorHoldsUntilItIsWithdrawn()
    {
        Assert.Equal(double.NaN, _ear.Reading("shellies/ht/sensor/error", "1").Temperature);
        Assert.Equal(double.NaN, _ear.Reading("shellies/ht/sensor/temperature", "20").Temperature);
        Assert.Empty(_ear.Hear("shellies/ht/sensor/error", "0"));
        Assert.Equal(20, _ear.Reading("shellies/ht/sensor/temperature", "20").Temperature);
    }

    [Fact]
    public void AFullStatusOnUsbHasNoBattery()
    {
        var heard = _ear.Hear(Rpc, """
            {"method":"NotifyFullStatus","params":{"temperature:0":{"tC":21.4,"tF":70.5},"wifi":{"rssi":-58},
            "devicepower:0":{"battery":{"percent":0},"external":{"present":true}},"sys":{"wakeup_period":7200}}}
            """);

        Assert.Contains(new Reading("shelly:f2/ht") { Temperature = 21.4, Rssi = -58 }, heard);
        Assert.Contains(new NodeDescribed("shelly:f2/ht") { SleepsByItself = true, IntervalSeconds = 7200 }, heard);
        Assert.Equal([new NodeOffline("shelly:f2/ht")], _ear.Hear("f2/ht/online", "false"));
    }

    [Fact]
    public void APartialStatusSaysNothingOfWhatItLeavesOut()
    {
        Assert.Empty(_ear.Hear(Rpc, """{"method":"NotifyStatus","params":{"switch:0":{"temperature":{"tC":61}}}}"""));
        Assert.Equal(20, _ear.Reading(Rpc, """{"method":"NotifyStatus","params":{"temperature:100":{"tC":20}}}""").Temperature);
        Assert.Empty(_ear.Hear(Rpc, """{"method":"NotifyStatus","params":{"temperature:101":{"tC":70}}}""").OfType<Reading>());
        Assert.Equal(
            new Reading("shelly:f2/ht") { Battery = 40 },
            _ear.Reading(Rpc, """{"method":"NotifyStatus","params":{"devicepower:0":{"battery":{"percent":40}}}}"""));
        Assert.Equal(
            double.NaN,
            _ear.Reading(Rpc, """{"method":"NotifyStatus","params":{"temperature:100":{"tC":null}}}""").Temperature);
    }

    [Fact]
    public void ItMayBeFittedByItsIdInsteadOfItsPrefix()
    {
        var ear = Ear.Fitted("shelly:shellyhtg3-aa01");

        var heard = ear.Hear(Rpc, """{"src":"shellyhtg3-aa01","method":"NotifyStatus","params":{"temperature:0":{"tC":20}}}""");

        Assert.Contains(new Reading("shelly:shellyhtg3-aa01") { Temperature = 20 }, heard);
        Assert.Contains(new NodeOffline("shelly:shellyhtg3-aa01"), ear.Hear("f2/ht/online", "false"));
    }
}
