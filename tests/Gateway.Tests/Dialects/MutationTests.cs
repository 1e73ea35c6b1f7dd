using System.Text;
using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

public class MutationTests
{
    private static readonly (string Topic, string Payload)[] Samples =
    [
        (
            "fieldkit/lab/node/a/reading",
            """{"temperature":21.5,"occupied":true,"battery":87,"rssi":-61,"boot":3,"seq":12,"age_s":0}"""),
        ("fieldkit/lab/node/a/status", "online"),
        (
            "zigbee2mqtt/hall",
            """{"temperature":21.4,"occupancy":false,"battery":90,"linkquality":120,"last_seen":1772441400000}"""),
        ("zigbee2mqtt/bridge/state", """{"state":"online"}"""),
        ("tele/porch/SENSOR", """{"DS18B20-1":{"Id":"AA01","Temperature":70.5},"AM2301":{"Temperature":70},"TempUnit":"F"}"""),
        ("tele/porch/DEEPSLEEP", """{"DeepSleep":{"DeepSleep":1000,"Wakeup":1290}}"""),
        ("tele/porch/STATE", """{"Wifi":{"Signal":-60}}"""),
        ("stat/porch/RESULT", """{"TelePeriod":10,"DeepSleepTime":0}"""),
        ("shellies/ht/sensor/temperature", "21.5"),
        (
            "ht/events/rpc",
            """{"src":"x","method":"NotifyFullStatus","params":{"temperature:0":{"tC":21.4},"sys":{"wakeup_period":7200}}}"""),
        ("ht/online", "true"),
        (
            "homeassistant/sensor/attic/t/config",
            """{"dev_cla":"temperature","unit_of_meas":"°C","stat_t":"attic/sensor/t/state","exp_aft":9}"""),
        ("attic/sensor/t/state", "21.5"),
        ("homeassistant/device/d/config", """
            {"~":"d","stat_t":"~/s","avty":[{"t":"~/up"}],"dev":{"cns":[["mac","1"]]},
            "cmps":{"t":{"p":"sensor","dev_cla":"temperature","val_tpl":"{{ value_json.t[0] | round(1) }}"}}}
            """),
        ("d/s", """{"t":[21.5]}"""),
        ("d/up", "online"),
        ("application/1/device/aa/event/up", """{"fCnt":7,"object":{"temperature":21.5,"battery":80},"rxInfo":[{"rssi":-80}]}"""),
        ("v3/a/devices/d/up", """{"end_device_ids":{"dev_eui":"AA"},"uplink_message":{"decoded_payload":{"temp":"21.5"}}}"""),
        ("plant/1", """{"id":"m","v":[21.5]}"""),
    ];

    private static readonly string[] Pieces =
        [
            "null", "[]", "{}", "\"\"", "true", "1e308", "-1e308", "1e999", "-0", "\"\\ud800\"", "nan",
            "9223372036854775808", "\"#\"", "\"~\"", "\0", "/",
        ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EveryMessageEndsInSoundObservationsOrAClearError(int seed)
    {
        var random = new Random(seed);
        var mapping = new TopicMapping { Topic = "plant/+", Node = "{id}", Temperature = "v[0]", Unit = "F" };
        var ear = new Ear(new() { Mappings = [mapping] }, "tasmota:porch", "ha:d", "shelly:x");
        var readings = 0;
        for (var round = 0; round < 15_000; round++)
        {
            var (topic, payload) = Samples[random.Next(Samples.Length)];
            topic = random.Next(8) == 0 ? Encoding.UTF8.GetString(Mutated(topic, random)) : topic;
            var bytes = random.Next(5) == 0 ? Encoding.UTF8.GetBytes(payload) : Mutated(payload, random);
            try
            {
                var heard = ear.Dialects.Read(new Message(topic, bytes)) ?? [];
                heard.ForEach(AssertSound);
                readings += heard.OfType<Reading>().Count();
                ear.Dialects.Order(new Duty("tasmota:porch", random.Next(2) == 0, 60));
            }
            catch (FormatException error)
            {
                Assert.NotEmpty(error.Message);
            }
        }

        Assert.InRange(readings, 1000, int.MaxValue);
    }

    private static void AssertSound(Observation observation)
    {
        double?[] numbers = observation switch
        {
            Reading reading =>
                [
                    reading.Temperature is double.NaN ? 0 : reading.Temperature,
                    reading.Battery,
                    reading.Rssi,
                    reading.AgeSeconds,
                ],
            NodeAsleep asleep => [asleep.Seconds],
            NodeDescribed described => [described.IntervalSeconds],
            _ => [],
        };
        Assert.All(numbers, number => Assert.True(double.IsFinite(number ?? 0), $"{observation}"));
        Assert.InRange((observation as Reading)?.AgeSeconds ?? 0, 0, 366 * 86_400);
    }

    /// <summary>Replaces a whole value, or cuts, doubles or overwrites some bytes.</summary>
    private static byte[] Mutated(string text, Random random)
    {
        var at = random.Next(text.Length);
        var piece = Pieces[random.Next(Pieces.Length)];
        var colon = text.IndexOf(':', at) + 1;
        var end = text.IndexOfAny([',', '}'], colon) is >= 0 and var found ? found : text.Length;
        var bytes = Encoding.UTF8.GetBytes(random.Next(6) switch
        {
            0 => text[..at],
            1 => text.Remove(at, Math.Min(random.Next(1, 9), text.Length - at)),
            2 => text.Insert(at, piece),
            3 => text,
            _ => text[..colon] + piece + text[end..],
        });
        if (bytes.Length > 0 && random.Next(6) == 0)
        {
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        }

        return bytes;
    }
}
