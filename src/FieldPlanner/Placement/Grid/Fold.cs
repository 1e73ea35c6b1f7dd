using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Grid;

/// <summary>
/// A room's grid folded along some of its middle planes: a column stands for a device and all its mirror images.
/// </summary>
internal sealed class Fold
{
    private readonly GridProblem grid;
    private readonly CoverProblem folded = new();
    private readonly List<int[]> images = [];

    /// <summary>For each column of the grid; -1 if it lacks an image or is too close to one.</summary>
    private readonly int[] foldedOf;
    private readonly RowWeighting search;
    private int rowsSeen;

    /// <param name="grid">Its columns do not change.</param>
    /// <param name="room">The room's bounds.</param>
    /// <param name="axes">Those across which it is mirrored.</param>
    /// <param name="seed">For the search.</param>
    public Fold(GridProblem grid, Box room, int[] axes, int seed)
    {
        this.grid = grid;
        double Upper(int axis) => axes.Contains(axis) ? room.Centre[axis] : room.High[axis];
        Sector = room with { High = new Point3(Upper(0), Upper(1), Upper(2)) };
        foldedOf = [.. Enumerable.Repeat(-1, grid.Problem.Columns)];
        var orbits = Enumerable
            .Range(0, foldedOf.Length)
            .Select(grid.DeviceOf)
            .Index()
            .GroupBy(
                column => (column.Item.Type, IntoSector(column.Item.Place.At, room).RoundedToMillimetres()),
                column => column.Index);
        foreach (var orbit in orbits.Select(orbit => orbit.ToArray()))
        {
            var at = grid.DeviceOf(orbit[0]).Place.At;
            var isWhole = orbit.Length == 1 << axes.Count(axis => Math.Abs(at[axis] - room.Centre[axis]) > 1e-6);
            if (isWhole && !Array.Exists(orbit, column => grid.Problem.ConflictsOf(column).ContainsAny(orbit)))
            {
                AddColumn(orbit);
            }
        }

        Fits = 2 * images.Sum(orbit => orbit.Length) > foldedOf.Length && images.Count < 0.7 * foldedOf.Length;
        search = new RowWeighting(folded, seed);
    }

    /// <summary>The piece of the room whose images make up the rest.</summary>
    public Box Sector { get; }

    /// <summary>
    /// Whether it is worth searching: most columns have their images, these are other columns, and no row is out of reach.
    /// </summary>
    public bool Fits { get; private set; }

    public long Work => search.Work;

    /// <summary>Columns of the grid that cover the sector's rows for less; null once the work is done.</summary>
    public int[]? FindCheaperThan(double cost, long work, SearchLimit limit)
    {
        for (; rowsSeen < grid.Problem.Rows; rowsSeen++)
        {
            if (Sector.Grown(1e-6).Contains(grid.Rows[rowsSeen].Cell.Centre))
            {
                Fits &= !folded.LacksColumns(
                    folded.AddRow(grid.Problem.Need(rowsSeen), Folded(grid.Problem.ColumnsOf(rowsSeen))));
            }
        }

        return Fits && search.FindCheaperThan(cost, work, limit) is { } cover
            ? [.. cover.SelectMany(column => images[column])]
            : null;
    }

    private Point3 IntoSector(Point3 point, Box room)
    {
        double Along(int axis) => point[axis] > Sector.High[axis] ? room.Low[axis] + room.High[axis] - point[axis] : point[axis];
        return new Point3(Along(0), Along(1), Along(2));
    }

    private void AddColumn(int[] orbit)
    {
        var column = folded.AddColumn(grid.Problem.CostOf(orbit));
        foreach (var rival in Folded(grid.Problem.ConflictsOf(orbit[0])))
        {
            folded.AddConflict(column, rival);
        }

        images.Add(orbit);
        Array.ForEach(orbit, member => foldedOf[member] = column);
    }

    private int[] Folded(ReadOnlySpan<int> columns) =>
        [
            .. columns
                .ToArray()
                .Where(column => column < foldedOf.Length)
                .Select(column => foldedOf[column])
                .Where(column => column >= 0)
                .Distinct(),
        ];
}
