using System.Collections.Immutable;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Documents;

/// <summary>
/// Whether rings make a simple polygon with holes. A hole may touch the outline or another hole; no ring touches itself.
/// </summary>
internal static class OutlineCheck
{
    /// <summary>Nearer than this, in metres, is touching.</summary>
    private const double Touch = 1e-7;

    /// <summary>The end of a sentence that starts "the outline of ...", or null if all is well.</summary>
    public static string? FaultOf(ImmutableArray<Point2> outline, ImmutableArray<ImmutableArray<Point2>> holes, LengthUnit unit)
    {
        if (holes.Length > SiteLimits.HolesOfOutline
            || outline.Length + holes.Sum(hole => hole.Length) > 4 * SiteLimits.CornersOfRing)
        {
            return $"is past the limit of {SiteLimits.HolesOfOutline:N0} holes and {4 * SiteLimits.CornersOfRing:N0} corners; "
                + "split it";
        }

        ImmutableArray<Point2>[] rings = [outline, .. holes];
        if (FirstClash(rings) is var (at, sameRing))
        {
            return sameRing
                ? $"crosses or touches itself at {at * (1 / unit.Metres)}; list the corners in order around it"
                : $"has a hole that crosses its edge or another hole at {at * (1 / unit.Metres)}; "
                    + "keep each hole inside and apart";
        }

        if (Array.Exists(rings, ring => Math.Abs(Footprint.SignedArea(ring)) < 1e-9))
        {
            return "has no area; its corners lie on one line";
        }

        return holes.IsEmpty ? null : FaultOfHoles(outline, holes);
    }

    private static string? FaultOfHoles(ImmutableArray<Point2> outline, ImmutableArray<ImmutableArray<Point2>> holes)
    {
        var whole = new Footprint(outline);
        var shapes = holes.Select(hole => new Footprint(hole)).ToArray();
        foreach (var (index, hole) in shapes.Index())
        {
            // The middle of each edge, moved a little into the hole.
            var probes = hole.Edges.Select(edge => edge.At(0.5) + edge.Direction.Left * (10 * Touch / edge.Length))
                .Concat(hole.Outline).ToArray();
            if (!Array.TrueForAll(probes, probe => whole.Contains(probe, Touch)))
            {
                return $"does not enclose its hole {index + 1}; move the hole inside, or remove it";
            }

            if (Array.Exists(shapes, other => other != hole && Array.Exists(probes, probe => other.Contains(probe, -Touch))))
            {
                return $"has a hole (number {index + 1}) that overlaps another; join them into one";
            }
        }

        return whole.Area - shapes.Sum(hole => hole.Area) < 1e-9 ? "has no area left between its holes" : null;
    }

    // A sweep from west to east, so that only edges that overlap in x are compared.
    private static (Point2 At, bool SameRing)? FirstClash(ImmutableArray<Point2>[] rings)
    {
        var edges = rings.SelectMany(
            (ring, r) => ring.Select((corner, i) => new Edge(new(corner, ring[(i + 1) % ring.Length]), r, i))).ToArray();
        Array.Sort(Array.ConvertAll(edges, edge => edge.West), edges);
        for (var i = 0; i < edges.Length; i++)
        {
            var a = edges[i];
            for (var j = i + 1; j < edges.Length && edges[j].West <= a.East + Touch; j++)
            {
                var b = edges[j];
                var (sameRing, apart) = (a.Ring == b.Ring, Math.Abs(a.Index - b.Index));
                if (b.South > a.North + Touch || a.South > b.North + Touch
                    || (sameRing && (apart == 1 || apart == rings[a.Ring].Length - 1)))
                {
                    continue;
                }

                var touch = TouchingEnd(a.Line, b.Line) ?? TouchingEnd(b.Line, a.Line);
                if (touch is not null && sameRing)
                {
                    return (touch.Value, true);
                }

                if (touch is null && Straddles(a.Line, b.Line) && Straddles(b.Line, a.Line) && a.Line.Meets(b.Line) is { } share)
                {
                    return (a.Line.At(share), sameRing);
                }
            }
        }

        return null;
    }

    private static bool Straddles(Segment line, Segment other) =>
        line.Direction.Cross(other.From - line.From) * line.Direction.Cross(other.To - line.From) < 0;

    private static Point2? TouchingEnd(Segment line, Segment other) =>
        line.DistanceTo(other.From) <= Touch ? other.From : line.DistanceTo(other.To) <= Touch ? other.To : null;

    private sealed record Edge(Segment Line, int Ring, int Index)
    {
        public double West { get; } = Math.Min(Line.From.X, Line.To.X);

        public double East { get; } = Math.Max(Line.From.X, Line.To.X);

        public double South { get; } = Math.Min(Line.From.Y, Line.To.Y);

        public double North { get; } = Math.Max(Line.From.Y, Line.To.Y);
    }
}
