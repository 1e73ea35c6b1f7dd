using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;

namespace FieldKit.Shared.Coverage;

/// <summary>A watcher that may cover part of a cell; <paramref name="InSight"/> if no shadow falls on the cell.</summary>
internal readonly record struct Candidate(Watcher Watcher, View View, bool InSight)
{
    public static int DepthAmong(ReadOnlySpan<Candidate> candidates, Point3 point)
    {
        var depth = 0;
        foreach (var candidate in candidates)
        {
            depth += candidate.Watcher.Power(point) <= 0 && (candidate.InSight || candidate.View.Sees(point)) ? 1 : 0;
        }

        return depth;
    }

    /// <summary>The first edge of a shadow along which the cell can be split.</summary>
    public static Plane? ShadowEdge(ReadOnlySpan<Candidate> candidates, Cell cell)
    {
        foreach (var candidate in candidates)
        {
            if (!candidate.InSight && candidate.View.EdgeAcross(cell) is { } edge)
            {
                return edge;
            }
        }

        return null;
    }

    /// <summary>Brings to the front the <paramref name="count"/> with the least power at the point.</summary>
    public static void MoveNearestFirst(Span<Candidate> candidates, int count, Point3 point)
    {
        for (var place = 0; place < count; place++)
        {
            var (nearest, least) = (place, candidates[place].Watcher.Power(point));
            for (var i = place + 1; i < candidates.Length; i++)
            {
                if (candidates[i].Watcher.Power(point) is var power && power < least)
                {
                    (nearest, least) = (i, power);
                }
            }

            (candidates[place], candidates[nearest]) = (candidates[nearest], candidates[place]);
        }
    }
}
