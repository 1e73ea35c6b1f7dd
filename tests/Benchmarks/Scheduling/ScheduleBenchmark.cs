using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Scheduling;

internal sealed class ScheduleBenchmark : IBenchmark
{
    public string Name => "schedule";

    public static Task<ToolRun> ScheduleAsync(ScratchFolder folder, Site site, params string[] options)
    {
        SiteDocument.Write(site, folder.PathOf("in.json"));
        return ToolRun.OfAsync(["schedule", folder.PathOf("in.json"), "-o", folder.PathOf("out.json"), .. options]);
    }

    public async Task RunAsync(Bench bench)
    {
        using var folder = new ScratchFolder();
        foreach (var (name, site, paper) in DuanField.LargeCases(bench))
        {
            var run = await ScheduleAsync(folder, site);
            var met = run is { ExitStatus: 0, Seconds: <= 2, PeakMegabytes: < 300 };
            bench.Row(name, $"{run.Seconds:0.00} s, {run.PeakMegabytes:0} MB", "2 s, 300 MB", met, $"the paper: {paper}");
        }

        var reference = bench.Input("sites/field-1000-lifetime.json") is { } path ? SiteDocument.Read(path) : null;
        for (var k = 1; k <= 3; k++)
        {
            var fields = Enumerable.Range(1, 5).Select(seed => DuanField.Of(1000, batterySlots: 10, k, slots: null, seed));
            await LifetimesAsync(
                bench,
                folder,
                $"longest, 1,000 sensors, k {k}",
                [.. fields.Concat(reference is null ? [] : [reference with { K = k }])]);
        }

        // Without the outer points no corner is a bottleneck, and nearly every battery must be used well.
        var whole = DuanField.Of(1000, batterySlots: 10, k: 2, slots: null, seed: 1);
        var inner = whole.Targets.RemoveAll(target => target.Corners[0] is { X: < 200 or > 800 } or { Y: < 200 or > 800 });
        await LifetimesAsync(bench, folder, "longest, only the 49 inner points, k 2", [whole with { Targets = inner }]);
        if (bench.Input("sites/shopping-centre.json") is { } centre)
        {
            await BuildingAsync(bench, folder, centre);
        }
    }

    private static int Slots(ToolRun run) => run.Result.GetProperty("slots").GetInt32();

    private static int Bound(ToolRun run) => run.Result.GetProperty("upper_bound").GetInt32();

    private static async Task LifetimesAsync(Bench bench, ScratchFolder folder, string name, List<Site> sites)
    {
        var (share, seconds) = (1.0, 0.0);
        foreach (var site in sites)
        {
            var run = await ScheduleAsync(folder, site);
            (share, seconds) = (Math.Min(share, (double)Slots(run) / Bound(run)), Math.Max(seconds, run.Seconds));
        }

        bench.Row(
            $"{name}, worst of {sites.Count}",
            $"{100 * share:0.0}% of the bound, {seconds:0.0} s",
            "98%, 10 s",
            share >= 0.98 && seconds <= 10);
    }

    private static async Task BuildingAsync(Bench bench, ScratchFolder folder, string path)
    {
        await ToolRun.OfAsync("plan", path, "-o", folder.PathOf("plan.json"));
        var plan = SiteDocument.Read(folder.PathOf("plan.json"));
        var first = await ScheduleAsync(folder, plan);
        var awake = Math.Floor(plan.Sensors[0].BatteryHours!.Value / plan.Duty.SlotHours);
        bench.Row(
            "shopping-centre, longest",
            $"{Slots(first)} days, {Slots(first) / awake:0.00} times staying awake, {first.Seconds:0.0} s",
            reference: $"bound {Bound(first)}; staying awake {awake}");

        var scheduled = SiteDocument.Read(folder.PathOf("out.json"));
        var largest = scheduled.Positions.GroupBy(position => position.Room).MaxBy(room => room.Count())!;
        var again = await ScheduleAsync(
            folder, scheduled, "--failed", largest.First(position => scheduled.Schedule!.IsAwake(position.Id, 0)).Id);
        var changed = again.Result.GetProperty("changed");
        bench.Row(
            "shopping-centre, after a failure in its largest room",
            $"{again.Seconds:0.0} s, {changed} nodes change",
            "5 s",
            again is { ExitStatus: 0, Seconds: <= 5 });
    }
}
