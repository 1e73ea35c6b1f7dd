using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Sliding;

/// <summary>
/// A point that some sensors must all reach. Three discs that share a point leave no hole between them wherever that
/// point is, so a knot may move: over the zone's surface, along its boundary, or not at all.
/// </summary>
/// <param name="At">Where it starts.</param>
/// <param name="Sensors">The numbers of the sensors that are tied to it.</param>
/// <param name="Gap">How far the worst of them falls short, as a share of its radius.</param>
internal sealed record Knot(Point3 At, int[] Sensors, double Gap)
{
    private const double OnBoundary = 1e-5;

    /// <summary>The normal of the plane in which it may move; zero if it has none.</summary>
    public Point3 Normal { get; init; }

    /// <summary>The direction of the line on which it may move; zero if it has none.</summary>
    public Point3 Along { get; init; }

    public bool IsFixed => Normal == default && Along == default;

    /// <summary>The knot for a peak; null for a point that is no true peak, only a corner of some cell.</summary>
    public static Knot? Of(Peak peak, int[] sensors, double gap)
    {
        var knot = new Knot(peak.At, sensors, gap);
        return BoundariesAt(peak) switch
        {
            [] when peak.Ties >= 2 => knot with { Normal = peak.Normal },
            [var along] when peak.Ties >= 1 => knot with { Along = along * (1 / along.Length) },
            [] or [_] when peak.IsPlain && peak.Zone.Target is not { IsPoint: true } => null,
            _ => knot,
        };
    }

    /// <summary>The part of a pull that it can follow.</summary>
    public Point3 Free(Point3 pull) => Normal == default ? Along * Along.Dot(pull) : pull - Normal * Normal.Dot(pull);

    /// <summary>The directions of the zone's edges that pass through the peak.</summary>
    private static List<Point3> BoundariesAt(Peak peak)
    {
        var (zone, at, directions) = (peak.Zone, peak.At, new List<Point3>());
        if (zone.Room is { } room)
        {
            foreach (var edge in room.Shape.Footprint.Edges)
            {
                if (edge.DistanceTo(at.XY) < OnBoundary)
                {
                    directions.Add(edge.Direction.At(0));
                }
            }
        }
        else if (zone.Target is { Corners: var corners })
        {
            var sides = corners.Select((corner, i) => (Start: corner, End: corners[(i + 1) % corners.Length]));
            directions.AddRange(
                sides
                    .Where(side =>
                        side.Start != side.End && FlatPolygon.Nearest([side.Start, side.End], at).DistanceTo(at) < OnBoundary)
                    .Select(side => side.End - side.Start));
        }
        else
        {
            for (var axis = 0; axis < 2; axis++)
            {
                if (Math.Min(at[axis] - zone.Bounds.Low[axis], zone.Bounds.High[axis] - at[axis]) < OnBoundary)
                {
                    directions.Add(Plane.Across(axis, 0).Normal.Cross(peak.Normal));
                }
            }
        }

        directions.RemoveAll(direction => direction == default);
        return directions;
    }
}
