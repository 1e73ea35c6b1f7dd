using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Estimating;

/// <summary>The covered share over simulated drops.</summary>
/// <param name="Drops">How many were made.</param>
/// <param name="Mean">Of their covered shares.</param>
/// <param name="Margin">Half the 95% confidence interval of the mean; null for one drop.</param>
internal sealed record DropSimulation(int Drops, double Mean, double? Margin)
{
    private const int PointsInEachDrop = 2000;

    /// <summary>Stops early, after at least one drop, if interrupted.</summary>
    public static DropSimulation Run(DropSetting setting, int count, int drops, Random random, CancellationToken interrupted)
    {
        var (site, field, type) = (setting.Site, setting.Field, setting.Type);
        var zone = new DropZone(field, type, setting.Radius, random);

        // Only the ground itself hides anything.
        var scene = new Scene(new Site { Sensors = [type], Terrain = site.Terrain });
        var ground = site.Terrain is { LineOfSight: true } ? scene.Zones[0] : null;
        var shares = new List<double>();
        while (shares.Count < drops && (shares.Count == 0 || !interrupted.IsCancellationRequested))
        {
            var watchers = Enumerable.Range(0, count)
                .Select(_ => scene.Place(zone.Landing(setting.Drop, random) + new Point3(0, 0, setting.Mast), type, null))
                .ToList();
            var near = new BoxTree(count, i => watchers[i].Reach);
            var covered = Enumerable.Range(0, PointsInEachDrop).Select(_ => zone.PointOfField(random)).Count(point => near
                .Touching(Box.Around(point))
                .Where(i => ground is null ? watchers[i].Power(point) <= 0 : watchers[i].Covers(ground, point))
                .Skip(field.K - 1)
                .Any());
            shares.Add((double)covered / PointsInEachDrop);
        }

        var mean = shares.Average();
        var variance = shares.Sum(share => (share - mean) * (share - mean)) / (shares.Count - 1);
        return new DropSimulation(
            shares.Count,
            Math.Round(mean, 6),
            shares.Count == 1 ? null : Math.Round(1.96 * Math.Sqrt(variance / shares.Count), 6));
    }
}
