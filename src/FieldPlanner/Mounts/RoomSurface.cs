using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Mounts;

/// <summary>What a ceiling, the walls and the volume of a room have in common: the lattice, rounding and heights.</summary>
internal abstract class RoomSurface(Room room, double lowest, Mounting rules, Exclusions exclusions)
    : Surface(room, room.Shape.Bounds with { Low = room.Shape.Footprint.Low.At(lowest) })
{
    public override double Step => rules.Step ?? 0;

    /// <summary>Whether nothing in or at the room bars a place or casts a shadow.</summary>
    public bool IsUnhindered =>
        exclusions is { KeepOut: [], Obstacles: [], Openings: [] }
        && exclusions.Installed.Touching(Shape.Bounds.Grown(1)).Count == 0;

    protected Prism Shape { get; } = room.Shape;

    protected Exclusions Exclusions => exclusions;

    /// <summary>The heights from the lowest allowed to the ceiling.</summary>
    protected IEnumerable<double> Heights(double spacing) =>
        Step > 0
            ? Lattice(Shape.Floor, Shape.Ceiling, spacing)
                .Where(z => z >= lowest - 1e-9 && z < Shape.Ceiling - Millimetre)
                .Append(Shape.Ceiling)
            : Zone.Steps(lowest, Shape.Ceiling, spacing);

    /// <summary>Values from the room's low corner: on the site's lattice, or else spread evenly.</summary>
    protected IEnumerable<double> Lattice(double low, double high, double spacing)
    {
        if (Step == 0)
        {
            return Zone.Steps(low, high, spacing);
        }

        var (last, stride) = ((int)Math.Floor((high - low + 1e-6) / Step), (int)Math.Clamp(spacing / Step + 1e-9, 1, 1e6));
        return Enumerable.Range(0, last / stride + 1).Select(i => i * stride).Append(last).Distinct().Select(i => low + i * Step);
    }

    /// <summary>The lattice values on either side of this one.</summary>
    protected double[] Around(double value, double low) =>
        [low + Math.Floor((value - low) / Step + 1e-9) * Step, low + Math.Floor((value - low) / Step + 1 + 1e-9) * Step];

    protected double NearestHeight(double z) =>
        Step > 0 ? Heights(Step).MinBy(height => Math.Abs(height - z)) : Math.Clamp(z, lowest, Shape.Ceiling);

    /// <summary>The point in whole millimetres and inside the room, if the rules allow it there.</summary>
    protected Place? Settle(Point3 point)
    {
        // A flat region has no thickness to round within.
        var z = Shape.IsFlat ? Shape.Floor : Math.Round(point.Z, 3);
        z =
            z > Shape.Ceiling + 1e-9 ? Math.Round(z - Millimetre, 3)
            : z < Shape.Floor - 1e-9 ? Math.Round(z + Millimetre, 3)
            : z;
        foreach (var rounded in RoundingsOf(point with { Z = 0 }))
        {
            if (Allows(rounded.XY, point.Z))
            {
                return Exclusions.Bar(point, Step == 0) || Exclusions.Bar(rounded with { Z = z }, Step == 0)
                    ? null
                    : PlaceAt(rounded with { Z = z + 0.0 });
            }

            if (!Shape.Footprint.Contains(point.XY, Millimetre))
            {
                break;
            }
        }

        return null;
    }

    protected abstract bool Allows(Point2 point, double z);

    /// <summary>The nearest of the places that some points give; null if none does.</summary>
    protected Place? NearestAmong(IEnumerable<Point3> points, Point3 to) =>
        points.OrderBy(to.DistanceTo).Select(Settle).FirstOrDefault(place => place is not null);
}
