using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Papers;

/// <summary>The two ways in which the papers turn a zone into points.</summary>
internal static class SampleGrid
{
    /// <summary>Andersen and Tirthapura's Discretize: the vertices of a grid that lie in the zone; at least one point.</summary>
    public static IEnumerable<Sample> Vertices(Zone zone, double spacing, double offset)
    {
        var (low, size) = (zone.Bounds.Low, zone.Bounds.Size);
        IEnumerable<double> Along(int axis) => size[axis] == 0
            ? [low[axis]]
            : Enumerable.Range(0, (int)Math.Floor((size[axis] / spacing) - offset + 1e-9) + 1)
                .Select(step => low[axis] + ((step + offset) * spacing));
        var points = zone.Room is null
            ? zone.Samples(spacing).Select(cell => cell.Centre)
            : (from y in Along(1) from x in Along(0) from z in Along(2) select zone.Bounds.Nearest(new Point3(x, y, z)))
                .Where(zone.Contains);
        var found = points.ToList();
        return (found.Count > 0 ? found : CellsOf(zone).Take(1).Select(cell => cell.Centre))
            .Select(point => Sample.Point(zone, point));
    }

    /// <summary>
    /// Xu, Sahni and Rao's G(d): the centres of the cubes that tile the zone, moved onto it where they fall outside.
    /// Terrain is tiled on the plan. Where a wall or an obstacle parts a cube, each piece has its own point.
    /// </summary>
    public static IEnumerable<Sample> Centres(Zone zone, double spacing)
    {
        var isTerrain = zone is { Room: null, Target: null };
        var pieces = CellsOf(zone).SelectMany(cell => Pieces(cell, zone.Bounds.Low, spacing, isTerrain));
        return isTerrain
            ? pieces.GroupBy(piece => piece.Cube, piece => piece.Cell).Select(cube => Of(zone, cube.Key, [.. cube], isTerrain))
            : pieces.Select(piece => Of(zone, piece.Cube, [piece.Cell], isTerrain));
    }

    public static IEnumerable<Cell> CellsOf(Zone zone) => Enumerable.Range(0, zone.PatchCount).SelectMany(zone.CellsOf);

    private static Sample Of(Zone zone, Box cube, Cell[] pieces, bool isTerrain)
    {
        if (pieces is [{ IsPoint: true } point])
        {
            return Sample.Point(zone, point.Centre);
        }

        var bounds = pieces.Select(piece => piece.Bounds).Aggregate((all, next) => all.Union(next));
        double Half(int axis) => bounds.Size[axis] == 0 ? 0 : cube.Size[axis] / 2;
        var (centre, half) = (bounds.Nearest(cube.Centre), new Point3(Half(0), Half(1), Half(2)));
        return isTerrain
            ? new Sample(zone, centre with { Z = bounds.Centre.Z }, half with { Z = bounds.Size.Z / 2 }, pieces)
            : new Sample(zone, centre, half, pieces);
    }

    private static IEnumerable<(Box Cube, Cell Cell)> Pieces(Cell cell, Point3 origin, double side, bool inPlan)
    {
        IEnumerable<(Point3 Steps, Cell Cell)> pieces = [(default, cell)];
        for (var axis = 0; axis < (inPlan ? 2 : 3); axis++)
        {
            var along = axis;
            pieces = pieces.SelectMany(piece => Slices(piece.Cell, along, origin[along], side)
                .Select(slice => (piece.Steps + (Plane.Across(along, 0).Normal * slice.Step), slice.Cell)));
        }

        return pieces.Select(piece =>
            (new Box(origin + (piece.Steps * side), origin + ((piece.Steps + new Point3(1, 1, 1)) * side)), piece.Cell));
    }

    private static IEnumerable<(double Step, Cell Cell)> Slices(Cell cell, int axis, double origin, double side)
    {
        var step = Math.Floor((cell.Bounds.Low[axis] - origin + (2 * Cell.OnPlane)) / side);
        for (; cell.IsCutBy(Plane.Across(axis, origin + ((step + 1) * side))); step++)
        {
            (var below, cell) = cell.Split(Plane.Across(axis, origin + ((step + 1) * side)));
            yield return (step, below);
        }

        yield return (step, cell);
    }
}
