using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement.Bounds;

/// <summary>A piece of a surface, with every point that a sensor of one type somewhere on it might cover.</summary>
/// <param name="Cell">The piece.</param>
/// <param name="Surface">What it is a piece of.</param>
/// <param name="Type">The sensor type.</param>
/// <param name="Points">The numbers of those points, ascending.</param>
/// <param name="IsExact">Whether a sensor anywhere on it covers them all, so that splitting it gains nothing.</param>
internal sealed record MountCell(Cell Cell, Surface Surface, SensorType Type, int[] Points, bool IsExact);

/// <summary>
/// Cuts the surfaces of a part into cells. Sight and range are the same from both ends, so a point might be covered from
/// a cell only if a sensor at the point would reach the cell and not find it hidden.
/// </summary>
internal sealed class MountCells(Part part, IReadOnlyList<(Zone Zone, Point3 At)> points)
{
    private readonly Dictionary<SensorType, Watcher[]> lookingBack = part.Types.ToDictionary(
        type => type,
        type =>
            points
                .Select(point => new Watcher(
                    part.Task.Scene,
                    point.At,
                    type with { Range = type.Range + 1e-6 },
                    RoomOf(point, part)))
                .ToArray());

    /// <summary>All the surfaces, in cells no longer than this.</summary>
    public List<MountCell> Cut(double longest)
    {
        var tree = new BoxTree(points.Count, i => Box.Around(points[i].At));
        var pending = new Stack<MountCell>(
            from surface in part.Surfaces
            from cell in double.IsInfinity(surface.Step) ? surface.Places(1).Select(place => Cell.At(place.At)) : surface.Cells()
            from type in part.Types
            select Narrowed(cell, surface, type, tree.Touching(part.Task.ReachOf(cell.Bounds))));
        var cells = new List<MountCell>();
        while (pending.TryPop(out var cell))
        {
            if (cell.Points.Length > 0 && !cell.IsExact && LengthOf(cell) > longest)
            {
                Array.ForEach(Halves(cell), pending.Push);
            }
            else if (cell.Points.Length > 0)
            {
                cells.Add(cell);
            }
        }

        return cells;
    }

    public static double LengthOf(MountCell cell) => 2 * cell.Cell.Extent(HalvingOf(cell)).High;

    public MountCell[] Halves(MountCell whole)
    {
        var (below, above) = whole.Cell.Split(HalvingOf(whole));
        return
        [
            Narrowed(below, whole.Surface, whole.Type, whole.Points),
            Narrowed(above, whole.Surface, whole.Type, whole.Points),
        ];
    }

    /// <summary>The ground is taken as any height within its box.</summary>
    private static Plane HalvingOf(MountCell cell) => cell.Cell.Halving(inPlan: cell.Surface is GroundSurface);

    /// <summary>The room from which to look back; null where the answer might be too strict, and sight is left out.</summary>
    private static Room? RoomOf((Zone Zone, Point3 At) point, Part part)
    {
        var scene = part.Task.Scene;
        var room = point.Zone.Room ?? (scene.RoomsAt(point.At) is [var only] ? only : null);
        return room is not null && scene.Surroundings.IsExactFrom(scene.ZoneOf(room).Index) ? room : null;
    }

    private MountCell Narrowed(Cell cell, Surface surface, SensorType type, IEnumerable<int> among)
    {
        var (scene, watchers) = (part.Task.Scene, lookingBack[type]);
        var zone =
            surface.Room is not null && scene.Surroundings.IsExactFrom(scene.ZoneOf(surface.Room).Index)
                ? scene.ZoneOf(surface.Room)
                : null;
        var (kept, exact) = (new List<int>(), true);
        foreach (var point in among)
        {
            var watcher = watchers[point];
            if (!watcher.Reaches(cell.Bounds))
            {
                continue;
            }

            // A listed mount may be a little outside its room, and so behind that room's wall.
            var view = zone is null || watcher.Room is null || surface is ListedSurface ? View.Open : watcher.ViewOf(zone);
            var sight = view.IsBlind && ReferenceEquals(watcher.Room, surface.Room) ? Visibility.Clear : view.Of(cell);
            if (sight != Visibility.Hidden)
            {
                kept.Add(point);
                exact = exact && sight == Visibility.Clear && watcher.Spans(cell);
            }
        }

        return new MountCell(cell, surface, type, [.. kept], exact || cell.Bounds.Size.Length < Surface.Millimetre);
    }
}
