using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Coverage;

/// <summary>Cuts shapes into convex cells.</summary>
internal static class Partition
{
    /// <summary>With more edges than this a cell is halved first, which keeps a curved wall from making a deep tree.</summary>
    private const int FewEdges = 24;

    /// <summary>The cells of a prism, less what lies in any of the solids.</summary>
    public static List<Cell> Of(Prism shape, IReadOnlyList<Prism> solids)
    {
        var footprint = shape.Footprint;
        var pieces = footprint.IsConvex
            ? [new Cell([.. footprint.Edges.Select(edge => edge.From.At(shape.Floor))], shape.Height)]
            : Along(Cell.Of(shape.Bounds), footprint.Edges).Where(piece => footprint.Contains(piece.Centre.XY));
        return [.. pieces.SelectMany(piece => Without(piece, solids))];
    }

    /// <summary>What is left of a cell outside the solids.</summary>
    public static IEnumerable<Cell> Without(Cell cell, IReadOnlyList<Prism> solids)
    {
        var near = solids.Where(solid => solid.Bounds.Touches(cell.Bounds)).ToList();
        if (near.Count == 0)
        {
            return [cell];
        }

        return Along(cell, near.SelectMany(solid => solid.Footprint.Edges)).SelectMany(column =>
        {
            var centre = column.Centre.XY;
            var over = near.Where(solid => solid.Footprint.Contains(centre)).ToList();
            var levels = over.SelectMany(solid => new[] { solid.Floor, solid.Ceiling });
            return Layers(column, levels).Where(layer => !over.Any(solid => Fills(solid, layer)));
        });
    }

    private static bool Fills(Prism solid, Cell layer) =>
        solid.Floor <= layer.Bounds.Low.Z + 2 * Cell.OnPlane && solid.Ceiling >= layer.Bounds.High.Z - 2 * Cell.OnPlane;

    private static IEnumerable<Cell> Layers(Cell column, IEnumerable<double> levels)
    {
        foreach (var plane in levels.Order().Select(level => Plane.Across(2, level)))
        {
            if (column.IsCutBy(plane))
            {
                (var below, column) = column.Split(plane);
                yield return below;
            }
        }

        yield return column;
    }

    /// <summary>Pieces of the cell that no edge crosses on the floor plan.</summary>
    private static IEnumerable<Cell> Along(Cell whole, IEnumerable<Segment> edges)
    {
        var pending = new Stack<(Cell Cell, List<Segment> Edges)>();
        pending.Push((whole, Within(whole, edges)));
        while (pending.TryPop(out var next))
        {
            var crossing = next.Edges.Where(edge => next.Cell.IsCutBy(Plane.On(edge))).ToList();
            if (crossing.Count == 0)
            {
                yield return next.Cell;
                continue;
            }

            var halving = next.Cell.Halving(inPlan: true);
            var halves = crossing.Count > FewEdges && next.Cell.Extent(halving).High > 0.01;
            var (below, above) = next.Cell.Split(halves ? halving : Plane.On(crossing.MaxBy(edge => edge.Length)));
            pending.Push((above, Within(above, crossing)));
            pending.Push((below, Within(below, crossing)));
        }
    }

    /// <summary>The edges that pass through the cell. They stay whole, so that short remnants cannot tilt their planes.</summary>
    private static List<Segment> Within(Cell cell, IEnumerable<Segment> edges) => [.. edges.Where(edge => Enters(edge, cell))];

    private static bool Enters(Segment edge, Cell cell)
    {
        var turn = cell.AreaVector.Z < 0 ? -1 : 1;
        var (first, last) = (0.0, 1.0);
        var previous = cell.Ring[^1].XY;
        foreach (var corner in cell.Ring)
        {
            var side = corner.XY - previous;
            var (from, to) = (turn * side.Cross(edge.From - previous), turn * side.Cross(edge.To - previous));
            previous = corner.XY;
            if (side.Length < Cell.OnPlane || (from >= 0 && to >= 0))
            {
                continue;
            }

            if (from < 0 && to < 0)
            {
                return false;
            }

            var crossing = from / (from - to);
            (first, last) = from < 0 ? (Math.Max(first, crossing), last) : (first, Math.Min(last, crossing));
        }

        return (last - first) * edge.Length > Cell.OnPlane;
    }
}
