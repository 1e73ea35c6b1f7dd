using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Estimating;

/// <summary>The formulas against 200 simulated drops, at the counts for four shares.</summary>
internal sealed class EstimateBenchmark : IBenchmark
{
    public string Name => "estimate";

    public async Task RunAsync(Bench bench)
    {
        using var folder = new ScratchFolder();
        (string Name, Func<double, double, double> Height)[] grounds =
        [
            ("plane", (_, _) => 0),
            ("slope of 15°", (x, _) => x * Math.Tan(Math.PI / 12)),
            ("slope of 30°", (x, y) => (0.6 * x + 0.8 * y) * Math.Tan(Math.PI / 6)),
            ("rolling hills", (x, y) => 25 * Math.Sin(x / 90) * Math.Cos(y / 110)),
        ];
        foreach (var (name, height) in grounds)
        {
            var grid = new HeightGrid(
                101,
                101,
                new(0, 0),
                new(10, 10),
                [.. Enumerable.Range(0, 101 * 101).Select(i => height(10 * (i % 101), 10 * (i / 101)))]);
            SiteDocument.Write(
                new Site { Sensors = [new SensorType("mote", 30)], Terrain = new SiteTerrain(grid) }, folder.PathOf("site.json"));
            await CompareAsync(bench, $"{name}, 1 km square", folder.PathOf("site.json"));
        }

        if (bench.Input("sites/hillside.json") is { } hillside)
        {
            await CompareAsync(bench, "hillside", hillside);
        }
    }

    private static async Task CompareAsync(Bench bench, string name, string path)
    {
        var (ground, air) = (await WorstAsync("ground"), await WorstAsync("air"));
        bench.Row(
            name,
            $"off by at most {ground:0.00} points from the ground, {air:0.00} from the air",
            "1 point",
            Math.Max(ground, air) <= 1);

        async Task<double> WorstAsync(string drop)
        {
            var worst = 0.0;
            foreach (var share in new[] { "0.3", "0.6", "0.8", "0.95" })
            {
                var result =
                    (await ToolRun.OfAsync("estimate", path, "--drop", drop, "--coverage", share, "--simulate", "200")).Result;
                var simulated = result.GetProperty("simulated").GetProperty("mean").GetDouble();
                worst = Math.Max(worst, 100 * Math.Abs(result.GetProperty("expected").GetDouble() - simulated));
            }

            return worst;
        }
    }
}
