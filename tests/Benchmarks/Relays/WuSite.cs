using FieldKit.Shared.Geometry;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Benchmarks.Relays;

/// <summary>
/// The random sites of Wu and Wang: mounts in a 100 m cube, sensors of 12.5 m range. Most points of such a cube cannot be
/// covered, so targets are drawn from those that k mounts of the largest radio group reach. The paper gives no radio range.
/// </summary>
internal static class WuSite
{
    public const double Range = 12.5;
    public const double RadioRange = 2 * Range;

    public static IEnumerable<(string Name, List<Site> Sites)> Experiments() =>
    [
        (
            "20 to 200 targets, k 2",
            [
                .. from targets in Enumerable.Range(1, 10) from seed in Enumerable.Range(0, 20) select Of(
                    100, 20 * targets, 2, seed)
            ]),
        ("k 1 to 8", [.. from k in Enumerable.Range(1, 8) from seed in Enumerable.Range(0, 20) select Of(200, 100, k, seed)]),
    ];

    /// <summary>For each target, the mounts in range.</summary>
    public static int[][] Rows(Site site) =>
        [
            .. site.Targets.Select(
                target =>
                    Enumerable.Range(0, site.Mounts.Length)
                        .Where(i => site.Mounts[i].Corners[0].DistanceTo(target.Corners[0]) <= Range)
                        .ToArray())
        ];

    private static Site Of(int mounts, int targets, int k, int seed)
    {
        var random = new Random(1000 * seed + targets + k);
        while (true)
        {
            var site = new Site
            {
                K = k,
                Sensors = [new SensorType("mote", Range)],
                Mounting = new Mounting { Surfaces = Surfaces.None },
                Mounts = [.. Enumerable.Range(0, mounts).Select(i => new Mount($"m{i}", [Somewhere()]))],
                Radio = new RadioRules(RadioRange),
            };
            var reach = new RadioNetwork(site, [.. site.Mounts.Select(mount => new Station(mount.Corners[0], null, true))])
                .Reach(_ => true);
            var joined = site.Mounts.Where((_, i) => reach.Reaches(i)).Select(mount => mount.Corners[0]).ToList();

            // At a high k such points are rare, and some draws of mounts have none.
            var points = Enumerable.Range(0, 2000 * targets).Select(_ => Somewhere())
                .Where(point => joined.Count(at => at.DistanceTo(point) <= Range) >= k)
                .Take(targets)
                .ToList();
            if (points.Count == targets)
            {
                return site with { Targets = [.. points.Select((point, i) => new Target($"t{i}", [point]))] };
            }
        }

        Point3 Somewhere() =>
            (new Point3(random.NextDouble(), random.NextDouble(), random.NextDouble()) * 100).RoundedToMillimetres();
    }
}
