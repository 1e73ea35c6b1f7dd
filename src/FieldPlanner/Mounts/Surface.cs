using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Mounts;

/// <summary>Somewhere that devices may go: a ceiling, a room's walls or volume, a listed mount, or the ground.</summary>
internal abstract class Surface(Room? room, Box bounds)
{
    public const double Millimetre = 0.001;

    public Room? Room => room;

    public Box Bounds => bounds;

    /// <summary>The distance between its places: 0 if any point will do, infinity for a single point.</summary>
    public virtual double Step => 0;

    /// <summary>Its area or volume, in squares or cubes of this side: about as many places as it has at that spacing.</summary>
    public abstract double CountAt(double spacing);

    /// <summary>Places about this far apart. With a spacing no larger than <see cref="Step"/>, all that it has.</summary>
    public abstract IEnumerable<Place> Places(double spacing);

    /// <summary>The nearest point of it, unrounded and off the lattice: where a sliding device comes to rest.</summary>
    public abstract Point3 Project(Point3 point);

    /// <summary>A place at or close to the nearest; null if the rules leave none there.</summary>
    public abstract Place? Nearest(Point3 point);

    /// <summary>Convex cells that together hold every place of it, and perhaps more.</summary>
    public abstract IEnumerable<Cell> Cells();

    protected Place PlaceAt(Point3 at, bool listed = false) => new(at, room, listed) { Surface = this };

    /// <summary>The corners of the millimetre cube around a point, nearest first.</summary>
    protected static IEnumerable<Point3> RoundingsOf(Point3 point)
    {
        var nearest = point.RoundedToMillimetres();
        yield return nearest;

        var other =
            new Point3(Math.Sign(point.X - nearest.X), Math.Sign(point.Y - nearest.Y), Math.Sign(point.Z - nearest.Z))
            * Millimetre;
        var corners = Enumerable
            .Range(1, 7)
            .Select(bits =>
                (
                    nearest + new Point3(other.X * (bits & 1), other.Y * ((bits >> 1) & 1), other.Z * (bits >> 2))
                ).RoundedToMillimetres());
        foreach (var corner in corners.Where(corner => corner != nearest).Distinct().OrderBy(point.DistanceTo))
        {
            yield return corner;
        }
    }
}
