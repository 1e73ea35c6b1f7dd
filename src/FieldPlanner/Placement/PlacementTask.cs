using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement;

/// <summary>What every method of placement is given.</summary>
/// <param name="Scene">What must be covered.</param>
/// <param name="Mounts">Where new devices may go.</param>
/// <param name="Installed">The working sensors that are there already.</param>
/// <param name="Seed">For all random choices.</param>
/// <param name="Limit">When to stop.</param>
internal sealed record PlacementTask(
    Scene Scene,
    MountRules Mounts,
    IReadOnlyList<Watcher> Installed,
    int Seed,
    SearchLimit Limit
)
{
    public static PlacementTask Of(Site site, int seed, SearchLimit limit)
    {
        var scene = new Scene(site);
        return new PlacementTask(scene, new MountRules(scene), scene.PlaceWorking(site.Positions), seed, limit);
    }

    /// <summary>The share of the usual work that the default method does when there is no time limit.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>What the search takes a cheaper sensor type to cost.</summary>
    public double LeastCost { get; init; }

    /// <summary>When set, it stands in for the site's own needs.</summary>
    public Func<Zone, int>? Demand { get; init; }

    /// <summary>The sensors to have over each point, spares and installed ones included. A zone with k 0 needs none.</summary>
    public int Needs(Zone zone) => Demand?.Invoke(zone) ?? (zone.K == 0 ? 0 : zone.K + Scene.Site.Spare);

    /// <summary>The sensor types, less any that another outdoes in every way.</summary>
    public List<SensorType> UsefulTypes()
    {
        static bool Matches(SensorType one, SensorType other) =>
            one.Cost <= other.Cost
            && one.Range >= other.Range
            && one.Shape >= other.Shape
            && (one.ThroughWalls || !other.ThroughWalls);

        var types = Scene.Site.Sensors.Select(type => type.Cost < LeastCost ? type with { Cost = LeastCost } : type).ToList();
        return
        [
            .. types.Where(
                (type, i) => !types.Where((other, j) => Matches(other, type) && (j < i || !Matches(type, other))).Any()),
        ];
    }

    /// <summary>A box around all that a sensor of any type in this box can reach.</summary>
    public Box ReachOf(Box box) =>
        Scene.Site
            .Sensors.SelectMany(type =>
                new[] { box.Low, box.High }.Select(corner => new Watcher(Scene, corner, type, null).Reach))
            .Aggregate((all, next) => all.Union(next))
            .Grown(Surroundings.Fit);
}
