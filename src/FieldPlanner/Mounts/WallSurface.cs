using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Mounts;

/// <summary>A room's walls, from the least height to the ceiling.</summary>
internal sealed class WallSurface(Room room, Mounting rules, Exclusions exclusions)
    : RoomSurface(room, room.Shape.IsFlat ? room.Shape.Floor : room.Shape.Floor + rules.MinHeight, rules, exclusions)
{
    public override double CountAt(double spacing)
    {
        var side = Math.Max(spacing, Step);
        return Shape.Footprint.Edges.Sum(edge => edge.Length / side + 1) * (Bounds.Size.Z / side + 2);
    }

    public override IEnumerable<Place> Places(double spacing) => Shape.Footprint.Edges
        .SelectMany(edge => Along(edge, spacing))
        .SelectMany(point => Heights(spacing).Select(point.At))
        .Select(Settle)
        .OfType<Place>()
        .Distinct();

    public override Point3 Project(Point3 point)
    {
        var z = Math.Clamp(point.Z, Bounds.Low.Z, Bounds.High.Z);
        return Shape.Footprint.NearestEdge(point.XY).Nearest(point.XY).At(z);
    }

    public override Place? Nearest(Point3 point)
    {
        var projected = Project(point);
        var edge = Shape.Footprint.NearestEdge(point.XY);
        if (Step == 0 && Settle(projected) is { } place)
        {
            return place;
        }

        // Beside or above the door or keep-out that is in the way.
        var along = Step > 0 ? Along(edge, Step) : Along(edge, Math.Max(0.05, edge.Length / 400)).Append(projected.XY);
        double[] heights = [NearestHeight(point.Z), Shape.Ceiling];
        return NearestAmong(along.SelectMany(onWall => heights.Select(onWall.At)), point);
    }

    public override IEnumerable<Cell> Cells() => Shape.Footprint.Edges.Select(edge =>
        new Cell([edge.From.At(Bounds.Low.Z), edge.To.At(Bounds.Low.Z), edge.To.At(Shape.Ceiling), edge.From.At(Shape.Ceiling)]));

    protected override bool Allows(Point2 point, double z)
    {
        var footprint = Shape.Footprint;
        return footprint.Contains(point, 1e-9) && !Exclusions.IsOpen(footprint.NearestEdge(point).Nearest(point).At(z));
    }

    /// <summary>On a lattice, a wall has places where it crosses the lines that run most nearly across it.</summary>
    private IEnumerable<Point2> Along(Segment edge, double spacing)
    {
        if (Step == 0)
        {
            return Zone.Steps(0, 1, spacing / edge.Length).Select(edge.At);
        }

        var axis = Math.Abs(edge.Direction.X) >= Math.Abs(edge.Direction.Y) ? 0 : 1;
        var (start, end) = (edge.From.At(0)[axis], edge.To.At(0)[axis]);
        return Lattice(Bounds.Low[axis], Bounds.High[axis], spacing)
            .Select(value => (value - start) / (end - start))
            .Where(share => share is > -1e-9 and < 1 + 1e-9)
            .Select(edge.At);
    }
}
