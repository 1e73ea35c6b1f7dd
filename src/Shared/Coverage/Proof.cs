using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Coverage;

/// <summary>How well a zone is watched.</summary>
/// <param name="Depth">The fewest watchers proven over any of its points.</param>
/// <param name="Covered">The share with at least k; 1 only when that is proven.</param>
/// <param name="Watched">The share with at least one; 1 only when that is proven.</param>
internal readonly record struct ZoneCoverage(int Depth, double Covered, double Watched);

/// <summary>Proves coverage of every point of a zone. What it cannot decide counts as a hole.</summary>
internal static class Proof
{
    /// <summary>The largest share of a zone that has a hole; shares have four decimals.</summary>
    public const double NearlyAll = 0.9999;

    public static bool Holds(Zone zone, IEnumerable<Watcher> watchers, int k) =>
        HoleSearch.Run(zone, watchers, k, most: 1).Count == 0;

    /// <summary>The same for the part of the zone inside a box, such as one watcher's reach.</summary>
    public static bool Holds(Zone zone, IEnumerable<Watcher> watchers, int k, Box within) =>
        Holes(zone, watchers, k, most: 1, within).Count == 0;

    public static List<Hole> Holes(Zone zone, IEnumerable<Watcher> watchers, int k, int most, Box within) =>
        HoleSearch.RunWithin(zone, watchers, k, most, within);

    /// <summary>Up to <paramref name="most"/> witnesses. A large hole gives several.</summary>
    public static List<Hole> Holes(Zone zone, IEnumerable<Watcher> watchers, int k, int most = int.MaxValue) =>
        HoleSearch.Run(zone, watchers, k, most);

    /// <summary>The fewest watchers proven over any point of the zone, or of one cell of it.</summary>
    public static int Depth(Zone zone, IReadOnlyCollection<Watcher> watchers, Cell? part = null)
    {
        if (part is null && zone.Measure == 0)
        {
            return 0; // Obstacles fill it: there is no point to watch.
        }

        var depth = watchers.Count;
        while (depth > 0 && HoleSearch.Run(zone, watchers, depth, most: 1, part) is [var hole])
        {
            depth = hole.Cell.IsPoint ? Math.Min(depth - 1, hole.Depth) : depth - 1;
        }

        return depth;
    }

    public static ZoneCoverage Survey(Zone zone, IReadOnlyCollection<Watcher> watchers, int k)
    {
        var depth = Depth(zone, watchers);
        var covered = depth >= k ? 1 : Share(zone, watchers, k);
        return new ZoneCoverage(
            depth,
            covered,
            depth >= 1 ? 1
                : k == 1 ? covered
                : Math.Max(k == 0 ? 0 : covered, Share(zone, watchers, 1)));
    }

    /// <summary>The share with at least k, measured to about a percent, of a zone that is known to have a hole.</summary>
    public static double Share(Zone zone, IEnumerable<Watcher> watchers, int k) =>
        Math.Min(NearlyAll, Math.Round(1 - Shortfall.ShareOf(zone, watchers, k), 4));

    /// <summary>The depth along a straight line, in order. A stretch in two zones is listed once for each.</summary>
    public static List<Stretch> Along(Scene scene, IReadOnlyCollection<Watcher> watchers, Point3 from, Point3 to) =>
        Stretch.Along(scene, watchers, from, to);
}
