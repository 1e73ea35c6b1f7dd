using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Papers;

/// <summary>The schemes that cut the floor plan into tiles, cover each alone and join the covers.</summary>
internal sealed class Tiling
{
    private const long Work = 4 * RowWeighting.WorkPerSecond;

    /// <summary>The papers' ε, in metres.</summary>
    private const double Margin = 0.001;

    private readonly SampledSite site;
    private readonly (string Name, int Shifts, int Seed) scheme;
    private readonly SearchLimit limit;
    private readonly Workload workload;
    private readonly Point2[] points;

    /// <summary>Xu's L and Zhao's D: no sensor reaches across a strip this wide.</summary>
    private readonly double width;

    public Tiling(SampledSite site, string name, int shifts, int seed, SearchLimit limit)
    {
        (this.site, scheme, this.limit) = (site, (name, shifts, seed), limit);
        var passes = name switch { "hexagons" => 1, "strips" => shifts, _ => shifts * shifts };
        workload = new Workload(limit.IsTimed ? long.MaxValue : Work, limit, (long)passes * site.Problem.Rows);
        width = (2 * site.Devices.Select(device => device.Type.Range).DefaultIfEmpty().Max()) + Margin;
        var low = site.Samples.Select(sample => sample.Zone.Bounds).DefaultIfEmpty()
            .Aggregate((all, next) => all.Union(next)).Low.XY;
        points = [.. site.Samples.Select(sample => sample.At.XY - low)];
    }

    public static IReadOnlyList<string> Names { get; } = ["hexagons", "strips", "shifting", "shifting-greedy"];

    public int Tiles { get; private set; }

    public int OptimalTiles { get; private set; }

    /// <summary>
    /// Axial coordinates of the regular hexagon, of this side, that holds the point: the one with the nearest centre.
    /// </summary>
    public static (double Q, double R) HexagonOf(Point2 point, double side)
    {
        var (q, r) = (((point.X / Math.Sqrt(3)) - (point.Y / 3)) / side, 2 * point.Y / (3 * side));
        var around =
            from stepQ in Enumerable.Range(0, 2)
            from stepR in Enumerable.Range(0, 2)
            select (Q: Math.Floor(q) + stepQ, R: Math.Floor(r) + stepR);
        return around.MinBy(hexagon =>
            point.DistanceTo(new Point2(Math.Sqrt(3) * (hexagon.Q + (hexagon.R / 2)), 1.5 * hexagon.R) * side));
    }

    public int[] Solve()
    {
        var rows = Enumerable.Range(0, points.Length);
        return scheme.Name switch
        {
            // Xu, Sahni and Rao's 3-approx and AS, each with its pruning step.
            "hexagons" => Pruned(Joined(Cover(rows.GroupBy(row => HexagonOf(points[row], width))))),
            "strips" => Cheapest(shift => Pruned(Joined(Cover(Strips(rows, shift, point => point.X))))),

            // Zhao and others' algorithm 2: each upright strip takes the best of its own shifts.
            _ => Cheapest(shift => Joined(Strips(rows, shift, point => point.X)
                .SelectMany(strip => Cheapest(across => Cover(Strips(strip, across, point => point.Y)))))),
        };
    }

    /// <summary>The first strip is <paramref name="shift"/> widths wide, and the others l.</summary>
    private IEnumerable<IEnumerable<int>> Strips(IEnumerable<int> rows, int shift, Func<Point2, double> along) =>
        rows.GroupBy(row => Math.Floor(((along(points[row]) / width) - shift) / scheme.Shifts));

    private int[] Cheapest(Func<int, int[]> coverAt) => Enumerable.Range(1, scheme.Shifts)
        .TakeWhile(shift => shift == 1 || !limit.IsReached)
        .Select(coverAt)
        .MinBy(columns => site.Problem.CostOf(columns))!;

    private int[] Cover(IEnumerable<IEnumerable<int>> tiles)
    {
        var covers = workload.Run([.. tiles.Select(tile => tile.ToArray())], rows => rows.Length, (rows, work, time) =>
        {
            var tile = Subproblem.Around(site.Problem, rows);
            var solution = scheme.Name == "shifting-greedy"
                ? CoverMethods.Greedy(tile.Problem, [], scheme.Seed)
                : CoverSolver.Solve(tile.Problem, scheme.Seed, work, time);
            return (Columns: tile.ToWhole(solution.Columns), solution.Optimal);
        });
        Tiles += covers.Length;
        OptimalTiles += covers.Count(cover => cover.Optimal);
        return [.. covers.SelectMany(cover => cover.Columns).Distinct()];
    }

    /// <summary>Of two sensors at one place, or too close, the longer range stays. Greedy mends what the other leaves.</summary>
    private int[] Joined(IEnumerable<int> columns)
    {
        var joined = CoverMethods.Greedy(site.Problem, columns.OrderByDescending(column => site.Devices[column].Type.Range),
            scheme.Seed);
        return CoverMethods.Unblocked(site.Problem, joined, scheme.Seed, limit);
    }

    private int[] Pruned(int[] columns)
    {
        var state = CoverState.With(site.Problem, columns);
        foreach (var column in columns.OrderByDescending(site.Problem.Cost).Where(column => state.Chosen.Loss(column) == 0))
        {
            state.Remove(column);
        }

        return state.Chosen.Span.ToArray();
    }
}
