using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Mounts;

/// <summary>The terrain, raised by the height of a mast.</summary>
internal sealed class GroundSurface(SiteTerrain terrain, Zone ground, Exclusions exclusions)
    : Surface(
        null,
        new Box(ground.Bounds.Low + new Point3(0, 0, terrain.Height), ground.Bounds.High + new Point3(0, 0, terrain.Height)))
{
    public double MastHeight => terrain.Height;

    public override double CountAt(double spacing) =>
        ground.PatchCount * terrain.Surface.Spacing.X * terrain.Surface.Spacing.Y / (spacing * spacing) + 1;

    public override IEnumerable<Place> Places(double spacing) =>
        ground.Samples(spacing).Select(cell => Settle(cell.Centre.XY)).OfType<Place>();

    /// <summary>Straight up or down where there is ground, which is near enough on any slope that can be walked.</summary>
    public override Point3 Project(Point3 point)
    {
        var inside = Bounds.Nearest(exclusions.PushedOut(point)).XY;
        if (terrain.Surface.HeightAt(inside) is { } height)
        {
            return inside.At(height + terrain.Height);
        }

        for (var reach = terrain.Surface.Spacing.Length; ground.PatchCount > 0; reach *= 2)
        {
            var near = ground.Patches.Touching(new Box(inside.At(double.MinValue), inside.At(double.MaxValue)).Grown(reach));
            var edges = near.Select(patch => ground.Patches.BoundsOfItem(patch).Nearest(inside.At(0)).XY).ToList();
            if (edges.Count > 0)
            {
                var nearest = edges.MinBy(inside.DistanceTo);
                return nearest.At((terrain.Surface.HeightAt(nearest) ?? point.Z) + terrain.Height);
            }
        }

        return point;
    }

    public override Place? Nearest(Point3 point) => Settle(Project(point).XY);

    public override IEnumerable<Cell> Cells() => [Cell.Of(Bounds)];

    private Place? Settle(Point2 point)
    {
        foreach (var rounded in RoundingsOf(point.At(0)))
        {
            if (terrain.Surface.HeightAt(rounded.XY) is { } height)
            {
                // Rounded up, so that it is never underground.
                var at = rounded with { Z = Math.Ceiling((height + terrain.Height) * 1000 - 1e-6) / 1000 + 0.0 };
                return exclusions.Bar(at, hasChoice: true) ? null : PlaceAt(at);
            }
        }

        return null;
    }
}
