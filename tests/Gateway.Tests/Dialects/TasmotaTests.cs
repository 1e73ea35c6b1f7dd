using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class TasmotaTests
{
    private const string Node = "tasmota:porch";
    private const string Sensor = "tele/porch/SENSOR";
    private const string Result = "stat/porch/RESULT";
    private const string Two = """{"DS18B20-1":{"Id":"AA01","Temperature":20},"DS18B20-2":{"Id":"AA02","Temperature":48}}""";
    private const string SecondAlone = """{"DS18B20":{"Id":"AA02","Temperature":48}}""";

    private static readonly Outgoing StayUp = new("cmnd/porch/DeepSleepTime", "0", Retain: true);
    private static readonly Outgoing Cleared = new("cmnd/porch/DeepSleepTime", "", Retain: true);

    private readonly Ear _ear = Ear.Fitted(Node);

    [Theory]
    [InlineData("""{"ESP32":{"Temperature":131},"DS18B20":{"Id":"A","Temperature":70.7},"TempUnit":"F"}""", 21.5)]
    [InlineData("""{"ANALOG":{"Temperature":44},"AM2301":{"Temperature":21.5,"Humidity":40},"TempUnit":"C"}""", 21.5)]
    [InlineData("""{"AM2301":{"Temperature":null}}""", double.NaN)]
    public void TheProbeIsReadAndNotTheChip(string payload, double expected) =>
        Assert.Equal(new Reading(Node) { Temperature = expected }, _ear.Reading(Sensor, payload));

    [Fact]
    public void WhenItsProbeDiesNoOtherTakesItsPlaceUntilANewOneIsWired()
    {
        Assert.Equal(20, _ear.Reading(Sensor, Two).Temperature);
        Assert.Equal(double.NaN, _ear.Reading(Sensor, SecondAlone).Temperature);
        Assert.Equal(
            22,
            _ear.Reading(
                Sensor,
                """{"DS18B20-1":{"Id":"AA02","Temperature":48},"DS18B20-2":{"Id":"AA03","Temperature":22}}""").Temperature);
    }

    [Fact]
    public void AProbeFittedByItsIdIsFollowedWhenTheNumbersShift()
    {
        var ear = Ear.Fitted(Node + "/AA02");

        Assert.Contains(new Reading(Node + "/AA02") { Temperature = 48 }, ear.Hear(Sensor, Two));
        Assert.Contains(new Reading(Node + "/AA02") { Temperature = 48 }, ear.Hear(Sensor, SecondAlone));
        Assert.Contains(new NodeOffline(Node + "/AA02"), ear.Hear("tele/porch/LWT", "Offline"));
    }

    [Fact]
    public void StateGivesSignalAndBatteryAndDeepSleepItsLength()
    {
        Assert.Equal([new NodeOnline(Node, TakesDuties: true)], _ear.Hear("tele/porch/LWT", "Online"));
        Assert.Equal(
            new Reading(Node) { Battery = 80, Rssi = -67 },
            _ear.Reading("tele/porch/STATE", """{"BatteryPercentage":80,"Wifi":{"RSSI":66,"Signal":-67}}"""));
        Assert.Equal(
            [new NodeAsleep(Node, 290)],
            _ear.Hear("tele/porch/DEEPSLEEP", """{"DeepSleep":{"Time":"2026-03-02T09:05:00","DeepSleep":1000,"Wakeup":1290}}"""));
    }

    [Fact]
    public void AnOrderToSenseIsPendingUntilBothCommandsAreEchoed()
    {
        _ear.Hear("tele/porch/LWT", "Online");
        _ear.Dialects.Order(new Duty(Node, Sense: true, 2));
        Assert.Equal([StayUp, new Outgoing("cmnd/porch/TelePeriod", "10")], _ear.Sent);

        Assert.Empty(_ear.Hear(Result, """{"DeepSleepTime":0}"""));
        Assert.Equal(Cleared, _ear.Sent[^1]);
        Assert.Empty(_ear.Hear(Result, """{"TelePeriod":300}""").OfType<DutyConfirmed>());
        _ear.Hear(Sensor, Two);
        Assert.Equal(new Outgoing("cmnd/porch/TelePeriod", "10"), _ear.Sent[^1]);
        Assert.Equal(
            [new NodeDescribed(Node) { IntervalSeconds = 10 }, new DutyConfirmed(Node)],
            _ear.Hear(Result, """{"TelePeriod":10}"""));
    }

    [Fact]
    public void AnOrderToSleepIsNeverRetainedAndIsRepeatedOnlyOnce()
    {
        _ear.Hear("tele/porch/LWT", "Online");
        _ear.Dialects.Order(new Duty(Node, Sense: false, 60));
        _ear.Hear(Sensor, Two);
        _ear.Hear(Sensor, Two);

        var sleep = new Outgoing("cmnd/porch/DeepSleepTime", "60");
        Assert.Equal([Cleared, sleep, sleep], _ear.Sent);
        Assert.Empty(_ear.Hear(Result, """{"Command":"Unknown"}"""));
        Assert.Equal([new DutyConfirmed(Node)], _ear.Hear(Result, """{"DeepSleepTime":60}"""));
    }

    [Fact]
    public void ASleeperHeardOnlyByItsRetainedWillCanStillBeWoken()
    {
        _ear.Hear("tele/porch/LWT", "Offline", history: true);
        _ear.Dialects.Order(new Duty(Node, Sense: true, 10));

        Assert.Equal(StayUp, _ear.Sent[0]);
    }

    [Fact]
    public void ANodeThatIsNotFittedIsNeverCommanded()
    {
        _ear.Hear("tele/other/SENSOR", Two);
        _ear.Dialects.Order(new Duty("tasmota:other", Sense: true, 10));

        Assert.Empty(_ear.Sent);
        Assert.Empty(_ear.Hear("tele/plug/SENSOR", """{"ENERGY":{"Power":4}}"""));
    }
}
