using FieldKit.Shared.Documents;

namespace FieldKit.Benchmarks.Placement;

internal sealed class TowerBenchmark : IBenchmark
{
    public string Name => "tower";

    public async Task RunAsync(Bench bench)
    {
        if (bench.Input("sites/office-tower.json") is not { } path)
        {
            return;
        }

        var tower = SiteDocument.Read(path);
        var floors = tower.Rooms.GroupBy(room => room.Level).ToList();
        var two = await PlanRun.OfAsync(tower with { Rooms = [.. floors.Take(2).SelectMany(floor => floor)] });
        var all = await PlanRun.OfAsync(path);
        var met = all.IsWithin(1.1 * all.Bound, 20, 500);
        bench.Row(
            "office-tower: 1,020 rooms",
            $"{all}",
            "within 10% of its bound in 20 s and 500 MB",
            met,
            (await PlanRun.ShrunkGreedyAsync(tower)).Text);

        var growth = floors.Count / 2.0;
        var linear = all.Run.Seconds <= growth * two.Run.Seconds && all.Run.PeakMegabytes <= growth * two.Run.PeakMegabytes;
        bench.Row($"2 of its {floors.Count} floors", $"{two}", "time and memory grow no faster than the floors", linear);
    }
}
