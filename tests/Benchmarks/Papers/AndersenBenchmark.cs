using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Papers;
using FieldKit.Planner.Placement;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Documents;

namespace FieldKit.Benchmarks.Papers;

/// <summary>
/// Andersen and Tirthapura's experiments on "tworoomb": a hallway and a room half its size, with no wall between
/// them, range 1, and places anywhere on a 0.5 lattice. The paper gives no sizes, so these are assumed.
/// </summary>
internal sealed class AndersenBenchmark : IBenchmark
{
    private const string TwoRooms = """
        sensors: [{id: sensor, range: 1}]
        mounting: {surfaces: [anywhere], step: 0.5}
        rooms: [{id: both, outline: [[0, 0], [10, 0], [10, 2], [5, 2], [5, 4], [0, 4]], z: [0, 2]}]
        """;

    private static readonly double[] GridOffsets = [0, 0.25, 0.5, 0.75];

    private static readonly (double Grid, string Reported)[] Grids = [(0.2, "99%"), (0.3, ""), (0.4, ""), (0.5, "91%"),
        (0.75, "79%")];

    public string Name => "andersen";

    public Task RunAsync(Bench bench)
    {
        foreach (var (grid, reported) in Grids)
        {
            var runs = Array.ConvertAll(GridOffsets, offset =>
                PaperMethods.Place("iteg", TaskFor(1), new PaperSettings { Grid = grid, GridOffset = offset }));
            var (share, sensors) = (runs.Average(run => run.Figures.MonteCarlo.Share), runs.Average(run => run.Devices.Count));
            bench.Row($"ITEG, grid {grid}, mean of {runs.Length} origins", $"{share:0.0%} covered by {sensors:0.0}",
                reference: reported.Length > 0 ? $"paper: {reported}" : "");
        }

        for (var k = 1; k <= 6; k++)
        {
            var problem = SampledSite.OnGrid(TaskFor(k), new Spacings(0.2, 0.5), new PaperSettings()).Problem;
            var relaxation = Relaxation.Of(problem, SearchLimit.FixedWork);
            double CostBy(string method) => CoverMethods.Solve(method, problem, relaxation, 1, SearchLimit.FixedWork).Cost;
            var (greedy, forced, iteg) = (CostBy("greedy"), CostBy("forced-greedy"), CostBy("iteg"));
            var ours = CoverSolver.Solve(problem, 1, long.MaxValue, SearchLimit.Seconds(1)).Cost;
            bench.Row(
                $"k {k}, grid 0.2, row weighting for 1 s",
                $"{ours} ({ours / k:0.0} for each k)",
                "no dearer than the paper's methods",
                ours <= Math.Min(greedy, Math.Min(forced, iteg)),
                $"greedy {greedy}, forced greedy {forced}, ITEG {iteg}, LP {relaxation.Bound:0.0}; paper: nearly linear in k");
        }

        return Task.CompletedTask;
    }

    private static PlacementTask TaskFor(int k) =>
        PlacementTask.Of(SiteDocument.Parse(TwoRooms, "two-rooms.yaml") with { K = k }, 1, SearchLimit.FixedWork);
}
