using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;

namespace FieldKit.Shared.Coverage;

/// <summary>The ground, less its obstacles. Each square of the grid is a patch, and its cells are made on demand.</summary>
internal sealed class TerrainZone : Zone
{
    /// <summary>Metres above the ground up to which a point that is asked about belongs to the terrain.</summary>
    public const double HeadHeight = 2;

    /// <summary>Moves a sample off the triangles' edges, where a ridge would hide it from both sides.</summary>
    private static readonly Point2 OffEdges = new(0.00037, 0.00061);

    private readonly HeightGrid grid;
    private readonly (int Column, int Row)[] squares;
    private readonly List<Prism> obstacles;

    public TerrainZone(int index, HeightGrid grid, int k, Surroundings surroundings)
        : base(index, SiteTerrain.ZoneId, k, Around(grid))
    {
        this.grid = grid;
        squares = [.. grid.Squares()];
        obstacles = surroundings.ObstaclesNear(Bounds);
    }

    public override int PatchCount => squares.Length;

    public override Cell[] CellsOf(int patch)
    {
        var (column, row) = squares[patch];
        Cell[] halves = [new(grid.Triangle(column, row, northWest: false)), new(grid.Triangle(column, row, northWest: true))];
        return obstacles.Count == 0 ? halves : [.. halves.SelectMany(half => Partition.Without(half, obstacles))];
    }

    public override bool Contains(Point3 point) =>
        point.Z - grid.HeightAt(point.XY) is >= -Surroundings.GroundFit and <= HeadHeight
        && !obstacles.Any(solid => solid.Contains(point));

    public override IEnumerable<Cell> Samples(double spacing) =>
        from y in Steps(Bounds.Low.Y + OffEdges.Y, Bounds.High.Y - OffEdges.Y, spacing)
        from x in Steps(Bounds.Low.X + OffEdges.X, Bounds.High.X - OffEdges.X / 2, spacing)
        let height = grid.HeightAt(new Point2(x, y))
        where height is not null && !obstacles.Any(solid => solid.Contains(new Point3(x, y, height.Value), Eye.Lift))
        select Cell.At(new Point3(x, y, height.Value));

    protected override Box BoundsOf(int patch) => BoundsOf(grid, squares[patch]);

    private static Box BoundsOf(HeightGrid grid, (int Column, int Row) square)
    {
        var (column, row) = square;
        return Box.Around(
            grid.Centre(column, row),
            grid.Centre(column + 1, row),
            grid.Centre(column, row + 1),
            grid.Centre(column + 1, row + 1));
    }

    private static Box Around(HeightGrid grid) =>
        grid.Squares().Select(square => BoundsOf(grid, square)).DefaultIfEmpty().Aggregate((all, next) => all.Union(next));
}
