using System.Collections.Immutable;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Documents;

/// <summary>The flat convex polygons in space that targets and mounts are made of.</summary>
internal static class PolygonCheck
{
    /// <summary>Metres that a corner may be off the plane or the hull: what rounding to millimetres does.</summary>
    private const double Slack = 0.001;

    /// <summary>The end of a sentence that starts "the polygon of ...", or null if all is well.</summary>
    public static string? FaultOf(ImmutableArray<Point3> corners)
    {
        if (NormalOf(corners) is not { } normal)
        {
            return "has no area; its corners lie on one line";
        }

        var offsets = corners.Select(corner => normal.Dot(corner - corners[0])).ToArray();
        if (offsets.Max() - offsets.Min() > 4 * Slack)
        {
            return $"is bent: its corners are up to {offsets.Max() - offsets.Min():0.###} m off one plane; "
                + "split it into flat parts or triangles";
        }

        var sides = corners.Select((corner, i) => corners[(i + 1) % corners.Length] - corner).ToArray();
        var turns = sides.Select((side, i) => (Before: sides[(i + sides.Length - 1) % sides.Length], After: side))
            .Select(pair => Math.Atan2(normal.Dot(pair.Before.Cross(pair.After)), pair.Before.Dot(pair.After)))
            .ToArray();
        if (Math.Abs(Math.Abs(turns.Sum()) - Math.Tau) > 1)
        {
            return "crosses itself; list the corners in order around it";
        }

        var inward = normal * Math.Sign(turns.Sum());
        for (var i = 0; i < corners.Length; i++)
        {
            // A dent of a millimetre at each of many corners adds up, so each is measured against the whole polygon.
            if (turns[i] * turns.Sum() < 0
                && corners.Any(corner => inward.Dot(sides[i].Cross(corner - corners[i])) < -2 * Slack * sides[i].Length))
            {
                return $"is not convex at its corner {i + 1}; split it into convex parts";
            }
        }

        return null;
    }

    /// <summary>The same ring, started so that its first three corners span its plane.</summary>
    public static ImmutableArray<Point3> FromTrueCorner(ImmutableArray<Point3> corners)
    {
        double Span(int i) =>
            (corners[(i + 1) % corners.Length] - corners[i]).Cross(corners[(i + 2) % corners.Length] - corners[i]).Length;
        var widest = Enumerable.Range(0, corners.Length).MaxBy(Span);
        return Span(0) > Span(widest) / 1000 ? corners : [.. corners[widest..], .. corners[..widest]];
    }

    // From a wide triangle of corners, which a crossed polygon has too although its area may sum to nothing.
    private static Point3? NormalOf(ImmutableArray<Point3> corners)
    {
        var along = corners.MaxBy(corners[0].DistanceTo) - corners[0];
        var normal = corners.Select(corner => along.Cross(corner - corners[0])).MaxBy(cross => cross.Length);
        return normal.Length <= 1e-6 * along.Length ? null : normal * (1 / normal.Length);
    }
}
