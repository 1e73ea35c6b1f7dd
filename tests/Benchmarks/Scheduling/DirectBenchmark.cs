using FieldKit.Testing;

namespace FieldKit.Benchmarks.Scheduling;

/// <summary>The paper's own formulation beside the default method. It needs several gigabytes.</summary>
internal sealed class DirectBenchmark : IBenchmark
{
    public string Name => "schedule-direct";

    public async Task RunAsync(Bench bench)
    {
        using var folder = new ScratchFolder();
        var small = ("500 sensors, 100 slots", DuanField.Of(500, batterySlots: 25, k: 1, slots: 100, seed: 1), "");
        foreach (var (name, site, _) in DuanField.LargeCases(bench).Prepend(small))
        {
            var search = await ScheduleBenchmark.ScheduleAsync(folder, site);
            var direct = await ScheduleBenchmark.ScheduleAsync(folder, site, "--method", "exact", "--time", "60");
            bench.Row(name, Figures(search), reference: $"direct formulation, at most 60 s: {Figures(direct)}");
        }
    }

    private static string Figures(ToolRun run) =>
        $"{(run.ExitStatus == 0 ? "found" : "none")} in {run.Seconds:0.0} s, {run.PeakMegabytes:0} MB";
}
