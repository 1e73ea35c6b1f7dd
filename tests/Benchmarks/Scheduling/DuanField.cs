using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Benchmarks.Scheduling;

/// <summary>
/// The field of Duan, Al-Haj and Al-Shaer: 121 points on a square kilometre, and sensors of 200 m range at random.
/// </summary>
internal static class DuanField
{
    public static Site Of(int sensors, int batterySlots, int k, int? slots, int seed)
    {
        var random = new Random(seed);
        return new Site
        {
            K = k,
            Sensors = [new SensorType("mote", 200) { BatteryHours = batterySlots }],
            Targets = [.. Enumerable.Range(0, 121)
                .Select(i => new Target($"t{i}", [new Point3(100 * (i % 11), 100 * (i / 11), 0)]))],
            Positions = [.. Enumerable.Range(0, sensors)
                .Select(i => new Position($"s{i}", new Point3(random.Next(10_001) / 10.0, random.Next(10_001) / 10.0, 0)))],
            Duty = new DutyRules { SlotHours = 1, Slots = slots },
        };
    }

    /// <summary>The two large cases, each with the paper's time for it.</summary>
    public static IEnumerable<(string Name, Site Site, string Paper)> LargeCases(Bench bench)
    {
        if (bench.Input("sites/field-5000.json") is { } path)
        {
            yield return ("field-5000, 300 slots", Shared.Documents.SiteDocument.Read(path), "650 s");
        }

        yield return ("1,000 sensors, 2,000 slots", Of(1000, batterySlots: 500, k: 1, slots: 2000, seed: 1), "520 s");
    }
}
