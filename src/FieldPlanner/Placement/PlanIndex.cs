using System.Runtime.InteropServices;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement;

/// <summary>Finds numbered points near a place on the floor plan. Points may be added at any time.</summary>
internal sealed class PlanIndex(double bucketSize)
{
    private readonly Dictionary<(int, int), List<int>> buckets = [];
    private Point2? origin;

    public void Add(Point3 point, int number)
    {
        origin ??= point.XY;
        (CollectionsMarshal.GetValueRefOrAddDefault(buckets, BucketOf(point.XY), out _) ??= []).Add(number);
    }

    /// <summary>Every point within the radius, and some beyond it.</summary>
    public List<int> Near(Point3 point, double radius)
    {
        var found = new List<int>();
        var (west, south) = BucketOf(point.XY - new Point2(radius, radius));
        var (east, north) = BucketOf(point.XY + new Point2(radius, radius));
        for (var y = south; y <= north; y++)
        {
            for (var x = west; x <= east; x++)
            {
                if (buckets.TryGetValue((x, y), out var bucket))
                {
                    found.AddRange(bucket);
                }
            }
        }

        return found;
    }

    private (int, int) BucketOf(Point2 point)
    {
        var offset = (point - (origin ?? point)) * (1 / bucketSize);
        return ((int)Math.Clamp(Math.Floor(offset.X), -1e9, 1e9), (int)Math.Clamp(Math.Floor(offset.Y), -1e9, 1e9));
    }
}
