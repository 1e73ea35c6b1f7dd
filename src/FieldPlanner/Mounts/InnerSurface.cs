using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Mounts;

/// <summary>A room's ceiling, or with <paramref name="anywhere"/> its whole volume.</summary>
internal sealed class InnerSurface(Room room, bool anywhere, Mounting rules, Exclusions exclusions)
    : RoomSurface(room, anywhere ? room.Shape.Floor : room.Shape.Ceiling, rules, exclusions)
{
    private readonly double clearance = anywhere ? 0 : rules.Clearance;
    private readonly bool isBox = room.Shape.Footprint.IsBox;

    public bool IsCeiling => !anywhere || Shape.IsFlat;

    public override double CountAt(double spacing)
    {
        var side = Math.Max(spacing, Step);
        var plan = Shape.Footprint.Area / (side * side) + Shape.Footprint.Edges.Sum(edge => edge.Length) / (2 * side) + 1;
        return plan * (Bounds.Size.Z / side + 1);
    }

    public override IEnumerable<Place> Places(double spacing)
    {
        var footprint = Shape.Footprint;
        var inset = Step > 0 ? 0 : clearance;
        var inPlan =
            from y in Lattice(footprint.Low.Y + inset, footprint.High.Y - inset, spacing)
            from x in Lattice(footprint.Low.X + inset, footprint.High.X - inset, spacing)
            select new Point2(x, y);
        var points = inPlan.SelectMany(point => Heights(spacing).Select(point.At));
        if (Step == 0)
        {
            // The middle of each convex piece, so that no alcove or narrow wing is without a place.
            points = points.Concat(
                Partition.Of(Shape, []).Where(cell => cell.Bounds.Size.Length > spacing / 2).Select(cell => Project(cell.Centre))
            );
        }

        return points.Select(Settle).OfType<Place>().Distinct();
    }

    public override Point3 Project(Point3 point)
    {
        var z = Math.Clamp(point.Z, Bounds.Low.Z, Bounds.High.Z);
        return Inside(Exclusions.PushedOut(Inside(point.XY).At(z)).XY).At(z);
    }

    public override Place? Nearest(Point3 point)
    {
        var projected = Project(point);
        if (Step == 0)
        {
            return Settle(projected);
        }

        var corners =
            from x in Around(projected.X, Shape.Footprint.Low.X)
            from y in Around(projected.Y, Shape.Footprint.Low.Y)
            select new Point3(x, y, NearestHeight(point.Z));
        return NearestAmong(corners, point);
    }

    public override IEnumerable<Cell> Cells()
    {
        var inset = new Point3(clearance, clearance, 0) * (1 - 1e-6);
        var within = new Box(Bounds.Low + inset, Bounds.High - inset);
        var barred = Exclusions.KeepOut.Concat(Exclusions.Obstacles).Where(shape => shape.Floor < Shape.Ceiling).ToList();
        return Partition
            .Of(Shape with { Floor = Bounds.Low.Z }, barred)
            .Select(cell => clearance > 0 ? cell.Within(within) ?? cell : cell);
    }

    protected override bool Allows(Point2 point, double z) =>
        Shape.Footprint.Contains(point, 1e-9 - clearance)
        && (!IsCeiling || Shape.IsFlat || !Exclusions.IsOpen(point.At(z + Millimetre)));

    private Point2 Inside(Point2 point)
    {
        var footprint = Shape.Footprint;
        if (isBox)
        {
            var (low, high) = (footprint.Low, footprint.High);
            return new Point2(
                Math.Max(low.X + clearance, Math.Min(high.X - clearance, point.X)),
                Math.Max(low.Y + clearance, Math.Min(high.Y - clearance, point.Y)));
        }

        // In a corner, stepping back from one wall comes near the next.
        for (var attempt = 0; attempt < 12 && !footprint.Contains(point, 1e-9 - clearance); attempt++)
        {
            var edge = footprint.NearestEdge(point);
            var onWall = edge.Nearest(point);
            var away = footprint.Contains(point, -1e-6) ? point - onWall : edge.Direction.Left;
            point = onWall + away * ((clearance + (clearance > 0 ? Millimetre : 0)) / away.Length);
        }

        return point;
    }
}
