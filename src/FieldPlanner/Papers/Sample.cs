using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Papers;

/// <summary>A point to cover. With a guarantee it stands for the pieces of its zone in one cell of the grid.</summary>
/// <param name="Zone">Where it is.</param>
/// <param name="At">The point.</param>
/// <param name="HalfCell">No piece reaches further from the point along any axis.</param>
/// <param name="Pieces">What must be in sight; none for a plain point.</param>
internal readonly record struct Sample(Zone Zone, Point3 At, Point3 HalfCell, Cell[] Pieces)
{
    public static Sample Point(Zone zone, Point3 at) => new(zone, at, default, []);

    /// <summary>Xu's r′: the range less half the cell's diagonal.</summary>
    public double RangeOf(SensorType type) =>
        type.Range - (type.Shape == RangeShape.Cylinder ? HalfCell.XY.Length : HalfCell.Length);

    public bool IsCoveredBy(Watcher watcher)
    {
        if (Pieces.Length == 0)
        {
            return watcher.Covers(Zone, At);
        }

        var offset = At - watcher.At;
        var distance = watcher.Type.Shape == RangeShape.Cylinder ? offset.XY.Length : offset.Length;
        return distance <= RangeOf(watcher.Type) && (watcher.ViewOf(Zone).IsOpen || AllInSight(watcher));
    }

    private bool AllInSight(Watcher watcher)
    {
        var zone = Zone;
        return Array.TrueForAll(Pieces, piece => watcher.Covers(zone, piece));
    }
}
