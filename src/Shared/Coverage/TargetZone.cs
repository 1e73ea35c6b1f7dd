using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Coverage;

/// <summary>A point or a flat convex polygon to cover.</summary>
internal sealed class TargetZone : Zone
{
    private readonly Cell[] cells;

    public TargetZone(int index, Target target, int siteK)
        : base(index, target.Id, target.K ?? siteK, Box.Around(target.Corners.AsSpan()))
    {
        Target = target;
        cells = [new Cell([.. target.Corners])];
    }

    public override int PatchCount => 1;

    public override Cell[] CellsOf(int patch) => cells;

    public override bool Contains(Point3 point) =>
        FlatPolygon.Nearest(cells[0].Ring, point).DistanceTo(point) <= Surroundings.Fit;

    public override IEnumerable<Cell> Samples(double spacing) => FlatPolygon.Lattice(cells[0].Ring, spacing).Select(Cell.At);
}
