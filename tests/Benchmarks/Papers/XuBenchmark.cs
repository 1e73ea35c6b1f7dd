using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Papers;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Papers;

/// <summary>
/// Xu, Sahni and Rao's nine cases on a square of side 35: their two methods at a shrunk range, and <c>fieldkit
/// plan</c>.
/// </summary>
internal sealed class XuBenchmark : IBenchmark
{
    private const double Side = 35;
    private const double Grid = 0.5;

    private static readonly (double Range, double Cost)[][] Cases =
    [
        [(4, 5)],
        [(5, 6)],
        [(3.5, 4), (5, 6)],
        [(3, 4), (4.5, 5.5)],
        [(3, 3.5), (4, 4), (5, 6)],
        [(3.5, 4), (4.5, 5), (5.5, 6)],
        [(3.5, 4), (4.5, 5), (5, 6)],
        [(3, 3.5), (4, 4), (4.5, 5), (5, 6)],
        [(3, 3), (3.5, 4), (4, 5), (5.5, 6)],
    ];

    public string Name => "xu";

    public async Task RunAsync(Bench bench)
    {
        using var folder = new ScratchFolder();
        var runs = from q in Enumerable.Range(1, 3) from number in Enumerable.Range(1, Cases.Length) select (number, q);
        foreach (var (number, q) in runs)
        {
            var site = SiteOf(Cases[number - 1], q, new Random(number));
            var task = PlacementTask.Of(site, 1, SearchLimit.FixedWork);
            var problem = SampledSite.OnGrid(task, new Spacings(Grid, Grid), new PaperSettings { Shrink = true }).Problem;
            var relaxation = Relaxation.Of(problem, SearchLimit.FixedWork);
            double CostBy(string method) => CoverMethods.Solve(method, problem, relaxation, 1, SearchLimit.FixedWork).Cost;
            var (greedy, rounded) = (CostBy("greedy"), CostBy("lp-rounding"));

            SiteDocument.Write(site, folder.PathOf("site.json"));
            var run = await ToolRun.OfAsync("plan", folder.PathOf("site.json"), "-o", folder.PathOf("plan.json"), "--time", "5");
            var (cost, proven) = (run.Result.GetProperty("cost").GetDouble(), run.Result.GetProperty("proven").GetBoolean());
            bench.Row(
                $"Case {number}, {site.Mounts.Length} sites, q {q}",
                $"{cost}, {(proven ? "proven" : "not proven")} in {run.Seconds:0.0} s",
                "proven and no dearer",
                proven && cost <= Math.Min(greedy, rounded),
                $"d {Grid}: greedy {greedy}, LP rounding {rounded}, LP {relaxation.Bound:0.0}; paper: seconds to 15 min");
        }
    }

    /// <summary>
    /// A lattice of sites with one ring outside the square, which gives the paper's counts, and some at random.
    /// </summary>
    private static Site SiteOf((double Range, double Cost)[] types, int q, Random random)
    {
        var longest = types.Max(type => type.Range);
        var spacing = 7 * longest / 12;
        var steps = Enumerable.Range(-1, (int)Math.Ceiling((Side / spacing) - 1e-9) + 2).Select(step => (step + 0.5) * spacing)
            .ToList();
        var lattice = from x in steps from y in steps select new Point3(x, y, 0);
        var drawn = Enumerable.Range(0, (int)(3 * Side * Side / (Math.PI * longest * longest)))
            .Select(_ => new Point3(Side * random.NextDouble(), Side * random.NextDouble(), 0));
        return new Site
        {
            K = q,
            Sensors = [.. types.Select(type => new SensorType($"r{type.Range}", type.Range) { Cost = type.Cost })],
            Targets = [new Target("region", [default, new(Side, 0, 0), new(Side, Side, 0), new(0, Side, 0)])],
            Mounts = [.. lattice.Concat(drawn)
                .Select((at, index) => new Mount($"site-{index + 1}", [at.RoundedToMillimetres()]))],
        };
    }
}
