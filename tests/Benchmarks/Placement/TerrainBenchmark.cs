using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Placement;

internal sealed class TerrainBenchmark : IBenchmark
{
    public string Name => "terrain";

    public async Task RunAsync(Bench bench)
    {
        if (bench.Input("sites/hillside.json") is { } path)
        {
            var run = await PlanRun.OfAsync(path, "--time", "20");
            var rival = await PlanRun.ShrunkGreedyAsync(SiteDocument.Read(path));
            bench.Row(
                "hillside: 0.94 km², range 30",
                $"{run}",
                "at most 600 in 20 s and 1 GB",
                run.IsWithin(600, 20, 1000),
                rival.Text);
        }

        var ridges = Sketch.SiteOf(30) with { Terrain = new SiteTerrain(Ridges(new Random(1))) };
        var (ours, greedy) = (await PlanRun.OfAsync(ridges, "--time", "30"), await PlanRun.ShrunkGreedyAsync(ridges));
        var saving = $"{ours}; {1 - ours.Cost / greedy.Cost:0%} fewer";
        bench.Row(
            "Ridges: 1,920 m square, range 30",
            saving,
            "20% fewer than greedy",
            ours.IsWithin(0.8 * greedy.Cost, 30),
            greedy.Text);
    }

    /// <summary>Four octaves of ridged gradient noise on a 15 m grid; the longest waves are 480 m.</summary>
    private static HeightGrid Ridges(Random random)
    {
        const int Centres = 129;
        var angles = Enumerable.Range(0, 64 * 64).Select(_ => 2 * random.NextDouble());
        var gradients = angles.Select(angle => new Point2(double.CosPi(angle), double.SinPi(angle))).ToArray();
        double Noise(Point2 at)
        {
            var (x, y) = ((int)at.X, (int)at.Y);
            double Slope(int dx, int dy) => gradients[(y + dy) * 64 + x + dx].Dot(at - new Point2(x + dx, y + dy));
            static double Eased(double t) => t * t * (3 - 2 * t);

            return double.Lerp(
                double.Lerp(Slope(0, 0), Slope(1, 0), Eased(at.X - x)),
                double.Lerp(Slope(0, 1), Slope(1, 1), Eased(at.X - x)),
                Eased(at.Y - y));
        }

        var heights =
            from row in Enumerable.Range(0, Centres)
            from column in Enumerable.Range(0, Centres)
            select Enumerable
                .Range(0, 4)
                .Sum(octave => 160.0 / (1 << octave) * (1 - Math.Abs(Noise(new Point2(column, row) * ((1 << octave) / 32.1)))));
        return new HeightGrid(Centres, Centres, default, new Point2(15, 15), [.. heights]);
    }
}
