using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement;

/// <summary>What every method of placement is given.</summary>
/// <param name="Scene">What must be covered.</param>
/// <param name="Mounts">Where new devices may go.</param>
/// <param name="Installed">The working sensors that are there already.</param>
/// <param name="Seed">For all random choices.</param>
/// <param name="Limit">When to stop.</param>
internal sealed record PlacementTask(Scene Scene, MountRules Mounts, IReadOnlyList<Watcher> Installed, int Seed, SearchLimit Limit)
{
    public static PlacementTask Of(Site site, int seed, SearchLimit limit)
    {
        var scene = new Scene(site);
        return new PlacementTask(scene, new MountRules(scene), scene.PlaceWorking(site.Positions), seed, limit);
    }

    /// <summary>The sensors to have over each point, spares and installed ones included. A zone with k 0 needs none.</summary>
    public int Needs(Zone zone) => zone.K == 0 ? 0 : zone.K + Scene.Site.Spare;
}
