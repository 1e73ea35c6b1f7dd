using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Placement;

internal sealed class RoomsBenchmark : IBenchmark
{
    /// <summary>The best known radii at which 1 to 12 circles cover a square of 100 (Friedman; Nurmela and Östergård).</summary>
    private static readonly double[] Radii =
    [
        70.711,
        55.902,
        50.389,
        35.355,
        32.616,
        29.873,
        27.429,
        26.035,
        23.068,
        21.823,
        21.254,
        20.231,
    ];

    public string Name => "rooms";

    public async Task RunAsync(Bench bench)
    {
        var hall = Sketch.SiteOf(5.3, Sketch.Block(0, 0, 60, 40));
        var room = Sketch.SiteOf(1, Sketch.Block(0, 0, 6, 4)) with
        {
            Mounting = new Mounting { Surfaces = Surfaces.Anywhere, Step = 0.5 },
        };
        (string Name, Site Site, int Most)[] cases =
        [
            ("open-hall: 60 × 40 × 3 m, range 5.3", hall, 56),
            ("open-hall-k2", hall with { K = 2 }, 112),
            ("small-hall-k2: 20 × 12 × 3 m", Sketch.SiteOf(5.3, Sketch.Block(0, 0, 20, 12)) with { K = 2 }, 14),
            ("one-room: 6 × 4 × 3 m, range 1, on a 0.5 m lattice", room, 54),
        ];
        foreach (var (name, site, most) in cases)
        {
            var run = await PlanRun.OfAsync(site, "--time", "10");
            bench.Row(
                name,
                $"{run}",
                $"at most {most} in 10 s",
                run.IsWithin(most, 10),
                (await PlanRun.ShrunkGreedyAsync(site)).Text);
        }

        var squares = new List<PlanRun>();
        foreach (var radius in Radii)
        {
            squares.Add(await PlanRun.OfAsync(Sketch.SiteOf(1.01 * radius, Sketch.Block(0, 0, 100, 100, 0, 0))));
        }

        var counts = $"{string.Join(", ", squares.Select(run => run.Cost))}; at most {squares.Max(run => run.Run.Seconds):0.0} s";
        var met = squares.Index().All(each => each.Item.IsWithin(each.Index + 1, 10));
        bench.Row(
            "A 100 m square, range 1% above the best known for 1 to 12 circles",
            counts,
            "1 to 12",
            met,
            "Friedman; Nurmela and Östergård");

        foreach (var path in new[] { bench.Input("sites/shopping-centre.json"), bench.Input("sites/five-rooms.json") }.OfType<string>()
        )
        {
            var run = await PlanRun.OfAsync(path);
            var rival = await PlanRun.ShrunkGreedyAsync(SiteDocument.Read(path));
            bench.Row(
                Path.GetFileNameWithoutExtension(path),
                $"{run}",
                "proven in 10 s",
                run.IsWithin(double.MaxValue, 10),
                rival.Text);
        }
    }
}
