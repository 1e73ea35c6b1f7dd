using System.Diagnostics;
using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Papers;
using FieldKit.Planner.Placement;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Documents;

namespace FieldKit.Benchmarks.SetCover;

/// <summary>The solver for 1 s against CP-SAT with 8 workers for 30 s, on the same sample points of a box room.</summary>
internal sealed class SamplePointsBenchmark : IBenchmark
{
    private static readonly (int X, int Y, double Range, double Grid, string Surface, double Step, int K)[] Cases =
    [
        (6, 4, 1, 0.2, "anywhere", 0.5, 1),
        (6, 4, 1, 0.2, "anywhere", 0.5, 3),
        (60, 40, 5.3, 1, "ceiling", 1, 2),
    ];

    public string Name => "cover-samples";

    public Task RunAsync(Bench bench)
    {
        foreach (var (x, y, range, grid, surface, step, k) in Cases)
        {
            var site = SiteDocument.Parse(
                $$"""
                coverage: {k: {{k}}}
                sensors: [{id: sensor, range: {{range}}}]
                mounting: {surfaces: [{{surface}}], step: {{step}}}
                rooms: [{id: room, box: [0, 0, {{x}}, {{y}}], z: [0, 3]}]
                """,
                "room.yaml");
            var task = PlacementTask.Of(site, 1, SearchLimit.FixedWork);
            var problem = SampledSite.OnGrid(task, new Spacings(grid, step), new PaperSettings()).Problem;
            var watch = Stopwatch.StartNew();
            var ours = CoverSolver.Solve(problem, 1, long.MaxValue, SearchLimit.Seconds(0.95));
            var seconds = watch.Elapsed.TotalSeconds;
            var rival = ExactCover.Solve(problem, null, double.PositiveInfinity, SearchLimit.Seconds(30), workers: 8);
            bench.Row(
                $"{x}×{y}×3, range {range}, grid {grid}, mounts {step}, k {k}",
                $"{ours.Cost} (bound {ours.LowerBound}) in {seconds:0.00} s",
                "CP-SAT's cost or better in 1 s",
                ours.IsCover && seconds <= 1 && (!rival.IsCover || ours.Cost <= rival.Cost),
                $"CP-SAT {(rival.IsCover ? rival.Cost : "none")}; greedy {CoverMethods.Greedy(problem, [], 1).Cost}");
        }

        return Task.CompletedTask;
    }
}
