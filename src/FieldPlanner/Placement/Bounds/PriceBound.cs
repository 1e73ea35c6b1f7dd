using FieldKit.Planner.CommandLine;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Bounds;

/// <summary>
/// A lower bound for every position that the site allows. Put a price on each of some points such that no cell of a
/// surface could collect more than its sensor costs: then no plan costs less than the sum of need × price.
/// </summary>
internal sealed class PriceBound
{
    /// <summary>How sharply each stage singles out the cells that collect most. Between stages those cells are split.</summary>
    private static readonly double[] Sharpness = [8, 16, 30, 50, 80, 130, 200];

    private readonly double[] needs;
    private readonly MountCells cutter;
    private readonly double[] prices;
    private List<MountCell> cells;

    public PriceBound(Part part, IEnumerable<Zone> zones, long work)
    {
        // As many points as the work allows, from about 4 to 100 within one sensor's reach.
        var (spacing, radius) = (part.ShortestRadius, part.ShortestRadius);
        var discs = zones.Sum(zone => 1 + zone.Bounds.Size.X * zone.Bounds.Size.Y / (3 * radius * radius)) * part.Types.Count;
        discs *= part.IsDeep ? 10 * zones.Select(zone => zone.Bounds.Size.Z / radius).DefaultIfEmpty(1).Max() : 1;
        spacing /= Math.Clamp(Math.Pow(work / discs / 3e4, 0.25), 1.2, 6);
        var lacking = zones
            .SelectMany(zone =>
                part.SamplesOf(zone, spacing).Select(cell => (Zone: zone, At: cell.Centre, Need: part.Lacks(zone, cell))))
            .Where(point => point.Need > 0)
            .ToList();
        Points = lacking.ConvertAll(point => (point.Zone, point.At));
        needs = [.. lacking.Select(point => (double)point.Need)];
        prices = [.. needs.Select(_ => 1.0)];
        cutter = new MountCells(part, Points);
        cells = cutter.Cut(spacing);
    }

    public IReadOnlyList<(Zone Zone, Point3 At)> Points { get; }

    private long Entries => cells.Sum(cell => (long)cell.Points.Length + 8);

    /// <summary>The best bound found. It stops at one that is <paramref name="enough"/>.</summary>
    public double Find(long work, Func<double, bool> enough, SearchLimit limit)
    {
        var best = Level();
        foreach (var sharpness in Sharpness)
        {
            if (enough(best) || limit.IsReached || cells.Count == 0)
            {
                break;
            }

            Ascend(sharpness, (int)Math.Clamp(work / (3 * Sharpness.Length * Entries), 10, 150), limit);
            for (var pass = 0; pass < 3; pass++)
            {
                SplitFullest(1 - 1.5 / sharpness, mostEntries: work / 600);
            }

            best = Math.Max(best, Level());
        }

        return best;
    }

    private double[] Loads(double[] at)
    {
        var loads = new double[cells.Count];
        for (var i = 0; i < loads.Length; i++)
        {
            var sum = 0.0;
            foreach (var point in cells[i].Points)
            {
                sum += at[point];
            }

            loads[i] = sum / Math.Max(cells[i].Type.Cost, 1e-12);
        }

        return loads;
    }

    /// <summary>
    /// Divides each price by the load of the fullest cell over its point, and returns the bound. After one such pass no
    /// cell is overpaid; further ones raise prices wherever there is room.
    /// </summary>
    private double Level()
    {
        for (var pass = 0; pass < 6; pass++)
        {
            var (loads, fullest) = (Loads(prices), new double[prices.Length]);
            for (var i = 0; i < loads.Length; i++)
            {
                foreach (var point in cells[i].Points)
                {
                    fullest[point] = double.MaxNative(fullest[point], loads[i]);
                }
            }

            for (var point = 0; point < prices.Length; point++)
            {
                prices[point] = fullest[point] > 0 ? prices[point] / fullest[point] : 0;
            }
        }

        return prices.Zip(needs, (price, need) => price * need).Sum() * (1 - 1e-9);
    }

    /// <summary>
    /// Treats the fullest cells as a fractional plan, and raises the prices of the points that it covers least.
    /// </summary>
    private void Ascend(double sharpness, int steps, SearchLimit limit)
    {
        var (cover, velocity) = (new double[prices.Length], new double[prices.Length]);
        for (var step = 0; step < steps && !limit.IsReached; step++)
        {
            var loads = Loads(prices);
            var fullest = loads.Max();
            Array.Clear(cover);
            for (var i = 0; i < loads.Length; i++)
            {
                var exponent = sharpness * (loads[i] / fullest - 1);
                var share = exponent < -14 ? 0 : Math.Exp(exponent) / Math.Max(cells[i].Type.Cost, 1e-12);
                foreach (var point in share > 0 ? cells[i].Points : [])
                {
                    cover[point] += share;
                }
            }

            var (wanted, given) = (0.0, 0.0);
            for (var point = 0; point < prices.Length; point++)
            {
                (wanted, given) = (wanted + prices[point] * needs[point], given + prices[point] * cover[point]);
            }

            for (var point = 0; point < prices.Length; point++)
            {
                var shortfall = Math.Clamp(1 - cover[point] / given * wanted / needs[point], -1, 1);
                velocity[point] = 0.85 * velocity[point] + 1.5 * shortfall / sharpness;
                prices[point] = Math.Max(1e-9, prices[point] * Math.Exp(velocity[point]) / fullest);
            }
        }
    }

    private void SplitFullest(double share, long mostEntries)
    {
        var (loads, entries) = (Loads(prices), Entries);
        var threshold = share * loads.DefaultIfEmpty().Max();
        var next = new List<MountCell>();
        foreach (var i in Enumerable.Range(0, loads.Length).OrderByDescending(i => loads[i]))
        {
            var splits =
                loads[i] >= threshold && !cells[i].IsExact && entries < mostEntries && MountCells.LengthOf(cells[i]) > 0.002;
            next.AddRange(splits ? Pruned(cutter.Halves(cells[i])) : [cells[i]]);
            entries += splits ? cells[i].Points.Length + 8 : 0;
        }

        cells = next;
    }

    private static IEnumerable<MountCell> Pruned(MountCell[] halves) => halves.Where(half => half.Points.Length > 0);
}
