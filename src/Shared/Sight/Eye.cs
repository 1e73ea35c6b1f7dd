using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sight;

/// <summary>
/// Finds where sight starts: a hair off the surface that a sensor is fixed to, so that its side is not in doubt.
/// </summary>
internal static class Eye
{
    /// <summary>Metres off the surface.</summary>
    public const double Lift = 1e-5;

    private static readonly Point2[] Directions =
        [.. Enumerable.Range(0, 32).Select(i => new Point2(double.CosPi(i / 16.0), double.SinPi(i / 16.0)))];

    /// <summary>A point beside <paramref name="at"/> inside the home and outside the obstacles; null if it is buried.</summary>
    public static Point3? Find(Point3 at, Prism? home, IReadOnlyList<Prism> obstacles)
    {
        if (home is not null)
        {
            var inPlan = home.Footprint.Contains(at.XY) ? at.XY : home.Footprint.NearestEdge(at.XY).Nearest(at.XY);
            var lift = Math.Min(Lift, home.Height / 2);
            at = inPlan.At(Math.Max(home.Floor + lift, Math.Min(at.Z, home.Ceiling - lift)));
        }

        // Staying above the same spot keeps the shadows of walls exact.
        ReadOnlySpan<Point3> column = [at, at with { Z = at.Z + Lift }, at with { Z = at.Z - Lift }];
        foreach (var point in column)
        {
            if (Clearance(point, home, obstacles) >= Lift / 2)
            {
                return point;
            }
        }

        (Point3? best, var most) = (null, Lift / 50);
        foreach (var point in column)
        {
            foreach (var direction in Directions)
            {
                var moved = point + (direction * Lift).At(0);
                if (Clearance(moved, home, obstacles) is var clearance && clearance > most + 1e-9)
                {
                    (best, most) = (moved, clearance);
                }
            }
        }

        return best;
    }

    private static double Clearance(Point3 point, Prism? home, IReadOnlyList<Prism> obstacles)
    {
        var least = home is null ? double.PositiveInfinity : DepthIn(home, point);
        foreach (var obstacle in obstacles)
        {
            least = Math.Min(least, -DepthIn(obstacle, point));
        }

        return least;
    }

    /// <summary>Negative outside.</summary>
    private static double DepthIn(Prism shape, Point3 point)
    {
        var inPlan = shape.Footprint.DistanceToEdge(point.XY) * (shape.Footprint.Contains(point.XY) ? 1 : -1);
        return Math.Min(inPlan, Math.Min(point.Z - shape.Floor, shape.Ceiling - point.Z));
    }
}
