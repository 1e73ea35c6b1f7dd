using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Drawing;

/// <summary>Outlines where a field reaches a value, by marching squares with each crossing found by bisection.</summary>
internal sealed class Contours
{
    private const int Bisections = 4;

    private readonly Func<Point2, double> field;
    private readonly Point2 low;
    private readonly Point2 step;
    private readonly int columns;
    private readonly int rows;
    private readonly double[] values;

    /// <param name="bounds">The area to sample.</param>
    /// <param name="spacing">The most metres between samples; a smaller feature may be missed.</param>
    /// <param name="field">NaN where it has no value.</param>
    public Contours(Box bounds, double spacing, Func<Point2, double> field)
    {
        this.field = field;
        low = bounds.Low.XY;
        var across = Math.Max(1, (int)Math.Ceiling(bounds.Size.X / spacing));
        var up = Math.Max(1, (int)Math.Ceiling(bounds.Size.Y / spacing));
        step = new Point2(bounds.Size.X / across, bounds.Size.Y / up);

        // A frame of samples without a value closes every ring.
        (columns, rows) = (across + 3, up + 3);
        values = [.. Enumerable.Range(0, columns * rows).Select(sample => IsFrame(sample) ? double.NaN : field(PointOf(sample)))];
    }

    /// <summary>Rings around all that is at least the threshold, to be filled by the even-odd rule.</summary>
    public List<List<Point2>> AtLeast(double threshold)
    {
        var next = Crossings(threshold);
        var rings = new List<List<Point2>>();
        foreach (var first in next.Keys.ToList())
        {
            var ring = new List<Point2>();
            for (var edge = first; next.Remove(edge, out var following); edge = following)
            {
                Extend(ring, Crossing(edge.Inside, edge.Outside, threshold));
            }

            if (ring.Count > 2)
            {
                rings.Add(ring);
            }
        }

        return rings;
    }

    /// <summary>A point in line with the last two replaces the last.</summary>
    private static void Extend(List<Point2> ring, Point2 point)
    {
        if (ring.Count >= 2 && Math.Abs((ring[^1] - ring[^2]).Cross(point - ring[^1])) < 1e-12)
        {
            ring.RemoveAt(ring.Count - 1);
        }

        ring.Add(point);
    }

    /// <summary>For each grid edge that an outline crosses, the edge that it crosses next.</summary>
    private Dictionary<(int Inside, int Outside), (int Inside, int Outside)> Crossings(double threshold)
    {
        var next = new Dictionary<(int, int), (int, int)>();
        int[] around = [0, 1, columns + 1, columns];
        for (var square = 0; square < columns * (rows - 1) - 1; square++)
        {
            int Corner(int turn) => square + around[turn % 4];
            bool IsInside(int turn) => values[Corner(turn)] >= threshold;
            for (var leaves = 0; leaves < 4; leaves++)
            {
                if (IsInside(leaves) && !IsInside(leaves + 1))
                {
                    var returns = IsInside(leaves + 2) ? leaves + 2 : IsInside(leaves + 3) ? leaves + 3 : leaves + 4;
                    next[(Corner(leaves), Corner(leaves + 1))] = (Corner(returns), Corner(returns - 1));
                }
            }
        }

        return next;
    }

    private Point2 Crossing(int insideSample, int outsideSample, double threshold)
    {
        if (IsFrame(outsideSample))
        {
            return PointOf(insideSample);
        }

        var span = new Segment(PointOf(insideSample), PointOf(outsideSample));
        for (var i = 0; i < Bisections; i++)
        {
            var middle = span.At(0.5);
            span = field(middle) >= threshold ? span with { From = middle } : span with { To = middle };
        }

        return span.At(0.5);
    }

    private bool IsFrame(int sample) =>
        sample < columns || sample >= columns * (rows - 1) || sample % columns == 0 || sample % columns == columns - 1;

    private Point2 PointOf(int sample) => low + new Point2((sample % columns - 1) * step.X, (sample / columns - 1) * step.Y);
}
