using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Coverage;

/// <summary>A room's volume, or a flat region, less its obstacles.</summary>
internal sealed class RoomZone : Zone
{
    private const double Boundary = 1e-6;

    private static readonly Point2 Askew = new(3.7e-5, 6.1e-5);

    private readonly Prism shape;
    private readonly List<Prism> obstacles;
    private Cell[][]? cells;

    public RoomZone(int index, Room room, int siteK, List<Prism> obstacles)
        : base(index, room.Id, room.K ?? siteK, room.Shape.Bounds)
    {
        (Room, shape, this.obstacles) = (room, room.Shape, obstacles);
        IsInFullView = shape.Footprint.IsConvex && obstacles.Count == 0;
    }

    /// <summary>A room that obstacles fill needs no sensor, and is never reported as watched.</summary>
    public override int K => obstacles.Count > 0 && PatchCount == 0 ? 0 : base.K;

    public override int PatchCount => Cells.Length;

    private Cell[][] Cells => cells ??= [.. Partition.Of(shape, obstacles).Select(cell => new[] { cell })];

    public override Cell[] CellsOf(int patch) => Cells[patch];

    public override bool Contains(Point3 point) =>
        shape.Contains(point, Boundary / 10) && !obstacles.Any(solid => Buries(solid, point));

    public override IEnumerable<Cell> Samples(double spacing)
    {
        var footprint = shape.Footprint;
        var lattice =
            from y in Steps(footprint.Low.Y, footprint.High.Y, spacing)
            from x in Steps(footprint.Low.X, footprint.High.X, spacing)
            select new Point2(x, y);
        var inPlan = footprint.IsBox
            ? lattice
            : lattice
                .Where(point => footprint.Contains(point, -Boundary))
                .Concat(footprint.Edges.SelectMany(edge => Steps(0, 1, spacing / edge.Length).SkipLast(1).Select(edge.At)));
        var inset = IsInFullView || shape.IsFlat ? 0 : Math.Min(Askew.X, shape.Height / 2);
        return from point in IsInFullView ? inPlan : inPlan.SelectMany(OffShadowEdges)
               from z in Steps(shape.Floor + inset, shape.Ceiling - inset, spacing)
               where !obstacles.Any(solid => solid.Contains(point.At(z), Boundary))
               select Cell.At(point.At(z));
    }

    /// <summary>Round coordinates often lie on a shadow's very edge, where a point counts as hidden.</summary>
    private IEnumerable<Point2> OffShadowEdges(Point2 point) =>
        new[] { Askew, Askew.Left, Askew * -1, Askew.Left * -1 }
            .Select(offset => point + offset)
            .Where(moved => shape.Footprint.Contains(moved, -Boundary))
            .Take(1);

    /// <summary>The floor under an obstacle that stands on it is buried too.</summary>
    private bool Buries(Prism solid, Point3 point) =>
        (point.Z > solid.Floor + Boundary || solid.Floor <= shape.Floor)
        && (point.Z < solid.Ceiling - Boundary || solid.Ceiling >= shape.Ceiling)
        && solid.Contains(point, Boundary)
        && solid.Footprint.Contains(point.XY, -Boundary);
}
