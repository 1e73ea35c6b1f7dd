using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class LoRaWanTests
{
    private const string Up = "application/1/device/00aa/event/up";

    [Theory]
    [InlineData("""{"temperature":21.5,"battery":3.6}""", null)]
    [InlineData("""{"TempC_SHT":"21.50","BatV":3.1}""", null)]
    [InlineData("""{"temperatureSensor":{"1":21.5},"battery":80}""", 80)]
    [InlineData("""{"temp":21.5,"battery_level":4}""", 4)]
    public void ChirpStackUplinksAreReadWhateverTheCodec(string values, int? battery) => Assert.Equal(
        new Reading("lorawan:00aa") { Temperature = 21.5, Battery = battery, Rssi = -80, Seq = 7 },
        new Ear().Reading(
            Up,
            $$"""{"deviceInfo":{"devEui":"00aa"},"fCnt":7,"object":{{values}},"rxInfo":[{"rssi":-110},{"rssi":-80}]}"""));

    [Fact]
    public void AThingsStackUplinkReachesItsFittingInEitherCase() => Assert.Equal(
        new Reading("lorawan:00aa") { Temperature = 21.5, Occupied = true, Rssi = -90, Seq = 3 },
        Ear.Fitted("lorawan:00aa").Reading("v3/app@ttn/devices/d/up", """
            {"end_device_ids":{"dev_eui":"00AA"},
            "uplink_message":{"f_cnt":3,"decoded_payload":{"temperature":"21.5","motion":2},"rx_metadata":[{"rssi":-90}]}}
            """));

    [Fact]
    public void UnknownKeysAreNamedAndNotGuessed() =>
        Assert.Contains(
            "(t_raw)", new Ear().One<NodeDescribed>(Up, """{"object":{"t_raw":2150}}""").Problem, StringComparison.Ordinal);

    [Fact]
    public void AnOddStatusFrameIsNoProblem()
    {
        var ear = new Ear();
        ear.Hear(Up, """{"object":{"temperature":21}}""");

        Assert.Equal("", ear.One<NodeDescribed>(Up, """{"object":{"firmware":"1.2"}}""").Problem);
    }
}
