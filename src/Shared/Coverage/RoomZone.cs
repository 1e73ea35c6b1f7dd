using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Coverage;

/// <summary>A room's volume, or a flat region, less its obstacles.</summary>
internal sealed class RoomZone : Zone
{
    private const double Boundary = 1e-6;

    private readonly Prism shape;
    private readonly List<Prism> obstacles;
    private Cell[][]? cells;

    public RoomZone(int index, Room room, int siteK, List<Prism> obstacles)
        : base(index, room.Id, room.K ?? siteK, room.Shape.Bounds)
    {
        (Room, shape, this.obstacles) = (room, room.Shape, obstacles);
        IsInFullView = shape.Footprint.IsConvex && obstacles.Count == 0;
    }

    public override int PatchCount => Cells.Length;

    private Cell[][] Cells => cells ??= [.. Partition.Of(shape, obstacles).Select(cell => new[] { cell })];

    public override Cell[] CellsOf(int patch) => Cells[patch];

    public override bool Contains(Point3 point) => shape.Contains(point, Boundary / 10) && !obstacles.Any(solid => Buries(solid, point));

    public override IEnumerable<Cell> Samples(double spacing)
    {
        var footprint = shape.Footprint;
        var lattice =
            from y in Steps(footprint.Low.Y, footprint.High.Y, spacing)
            from x in Steps(footprint.Low.X, footprint.High.X, spacing)
            select new Point2(x, y);
        var inPlan = footprint.IsBox
            ? lattice
            : lattice.Where(point => footprint.Contains(point, -Boundary))
                .Concat(footprint.Edges.SelectMany(edge => Steps(0, 1, spacing / edge.Length).SkipLast(1).Select(edge.At)));
        return
            from point in inPlan
            from z in Steps(shape.Floor, shape.Ceiling, spacing)
            where !obstacles.Any(solid => solid.Contains(point.At(z), Boundary))
            select Cell.At(point.At(z));
    }

    /// <summary>The floor under an obstacle that stands on it is buried too.</summary>
    private bool Buries(Prism solid, Point3 point) =>
        (point.Z > solid.Floor + Boundary || solid.Floor <= shape.Floor) && (point.Z < solid.Ceiling - Boundary || solid.Ceiling >= shape.Ceiling)
        && solid.Contains(point, Boundary) && solid.Footprint.Contains(point.XY, -Boundary);
}
