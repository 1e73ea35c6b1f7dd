using FieldKit.Planner.Placement;

namespace FieldKit.Planner.Papers;

/// <summary>
/// Andersen and Tirthapura's estimate of the covered share: the share of random points that have enough sensors.
/// </summary>
/// <param name="Share">0 to 1.</param>
/// <param name="Low">The low end of Wilson's 95% interval.</param>
/// <param name="High">Its high end.</param>
/// <param name="Draws">The random points.</param>
internal sealed record MonteCarloShare(double Share, double Low, double High, int Draws)
{
    private const int DefaultDraws = 40_000;
    private const double Z = 1.959964;

    public static MonteCarloShare Of(PlacementTask task, IEnumerable<Device> devices)
    {
        var zones = task.Scene.Zones.Where(zone => task.Needs(zone) > 0 && zone.Measure > 0).ToArray();
        if (zones.Length == 0)
        {
            return new MonteCarloShare(1, 1, 1, 0);
        }

        var watchers = task.Scene.WatchersByZone([.. task.Installed, .. devices.Select(device => device.In(task.Scene))]);
        var (random, total, hits) = (new Random(task.Seed), 0.0, 0);
        var measureUpTo = Array.ConvertAll(zones, zone => total += zone.Measure);
        for (var draw = 0; draw < DefaultDraws; draw++)
        {
            var found = Array.BinarySearch(measureUpTo, random.NextDouble() * total);
            var zone = zones[found < 0 ? ~found : found];
            var point = zone.RandomPoint(random);
            hits += watchers[zone.Index].Where(watcher => watcher.Covers(zone, point)).Skip(task.Needs(zone) - 1).Any() ? 1 : 0;
        }

        return Of(hits, DefaultDraws);
    }

    public static MonteCarloShare Of(int hits, int draws)
    {
        var (share, widening) = ((double)hits / draws, Z * Z / draws);
        var centre = (share + (widening / 2)) / (1 + widening);
        var half = Z * Math.Sqrt((share * (1 - share) / draws) + (widening / (4 * draws))) / (1 + widening);
        return new MonteCarloShare(Math.Round(share, 6), Math.Round(Math.Max(0, centre - half), 6),
            Math.Round(Math.Min(1, centre + half), 6), draws);
    }
}
