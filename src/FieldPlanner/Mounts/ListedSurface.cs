using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Mounts;

/// <summary>One of the site's mounts, or the part of it in one room.</summary>
/// <param name="mount">A point or a polygon.</param>
/// <param name="room">Null for the part outside every room.</param>
/// <param name="scene">Tells which rooms a point is in.</param>
/// <param name="exclusions">What bars a device near it.</param>
internal sealed class ListedSurface(Mount mount, Room? room, Scene scene, Exclusions exclusions)
    : Surface(room, Box.Around(mount.Corners.AsSpan()))
{
    public Mount Mount => mount;

    public override double Step => mount.IsPoint ? double.PositiveInfinity : 0;

    public override double CountAt(double spacing) =>
        mount.IsPoint ? 1 : Cells().First().Measure / (spacing * spacing) + Bounds.Size.Length / spacing + mount.Corners.Length;

    public override IEnumerable<Place> Places(double spacing) =>
        FlatPolygon.Lattice(mount.Corners.AsSpan(), mount.IsPoint ? 1 : spacing).Select(Settle).OfType<Place>().Distinct();

    public override Point3 Project(Point3 point) => FlatPolygon.Nearest(mount.Corners.AsSpan(), point);

    public override Place? Nearest(Point3 point) => Settle(Project(point));

    public override IEnumerable<Cell> Cells() => [new Cell([.. mount.Corners])];

    private Place? Settle(Point3 point)
    {
        if (Room is null ? scene.RoomsAt(point).Count > 0 : !Room.Shape.Contains(point, Surroundings.Fit))
        {
            return null;
        }

        var roundings = RoundingsOf(point).Select(at => Room is { Shape.IsFlat: true } ? at with { Z = Room.Shape.Floor } : at);
        return roundings
            .Where(at => !exclusions.BarMount(at, hasChoice: !mount.IsPoint))
            .OrderBy(at => Room?.Shape.Contains(at, 1e-9) == false)
            .Select(at => (Place?)PlaceAt(at, mount.IsPoint))
            .FirstOrDefault();
    }
}
