using System.Runtime.InteropServices;
using FieldKit.Planner.Mounts;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Coverage;

namespace FieldKit.Planner.Placement.Grid;

/// <summary>A part as a cover problem: a column for each device at a sampled place, a row for each point to cover.</summary>
internal sealed class GridProblem
{
    /// <summary>Near a point that nothing can cover, points past this share of the range are let go too.</summary>
    private const double Fringe = 0.9;

    private readonly Part part;
    private readonly List<Device> devices = [];
    private readonly List<Watcher> watchers = [];
    private readonly Dictionary<Device, int> columnOf = [];
    private readonly List<(Zone Zone, Cell Cell)> rows = [];
    private readonly PlanIndex columnsInRange;
    private readonly PlanIndex columnsTooClose;
    private readonly PlanIndex rowsInRange;

    public GridProblem(Part part)
    {
        this.part = part;
        (columnsInRange, rowsInRange) = (new PlanIndex(part.LongestRange / 2), new PlanIndex(part.LongestRange / 2));
        columnsTooClose = new PlanIndex(2 * Mounts.Separation);
        Flaws = new Flaws(part.LongestRange);

        var spacing = GridSpacing.Of(part);
        HasEveryPlace = part.Surfaces.All(surface => surface.Step >= spacing);
        var places = part.Surfaces
            .SelectMany(surface => surface.Places(spacing))
            .Select(place => part.Types.Select(type => new Device(place, type)));
        foreach (var device in places.SelectMany(each => each).Concat(Lenses.Of(part)))
        {
            ColumnOf(device);
        }

        // Where the floor cannot be covered, it does not stand for the rest of the room.
        var apart = part.ShortestRadius / 2.5;
        AddSamples(part.Zones.SelectMany(zone => part.SamplesOf(zone, apart).Select(cell => (zone, cell))));
        var flawed = part.Zones.Where(zone => Flaws.AreIn(zone) && part.IsFloorHardest(zone)).ToList();
        AddSamples(
            flawed.SelectMany(zone => zone.Samples(apart).Where(cell => !Part.IsOnFloor(zone, cell)).Select(cell => (zone, cell)))
        );
    }

    public CoverProblem Problem { get; } = new();

    /// <summary>Whether the columns are all the places that the site allows.</summary>
    public bool HasEveryPlace { get; }

    public Flaws Flaws { get; }

    public IReadOnlyList<(Zone Zone, Cell Cell)> Rows => rows;

    private MountRules Mounts => part.Task.Mounts;

    public Device DeviceOf(int column) => devices[column];

    public Watcher WatcherOf(int column) => watchers[column];

    /// <summary>The device's column, added if it is new.</summary>
    public int ColumnOf(Device device)
    {
        if (columnOf.TryGetValue(device, out var known))
        {
            return known;
        }

        var (at, watcher) = (device.Place.At, device.In(part.Task.Scene));
        var covered =
            rows.Count == 0
                ? []
                : rowsInRange.Near(at, device.Type.Range).FindAll(row => watcher.Covers(rows[row].Zone, rows[row].Cell));
        var column = Problem.AddColumn(device.Type.Cost, CollectionsMarshal.AsSpan(covered));
        foreach (var other in columnsTooClose.Near(at, Mounts.Separation))
        {
            if (Mounts.TooClose(device.Place, devices[other].Place))
            {
                Problem.AddConflict(column, other);
            }
        }

        devices.Add(device);
        watchers.Add(watcher);
        columnOf[device] = column;
        columnsInRange.Add(at, column);
        columnsTooClose.Add(at, column);
        return column;
    }

    /// <summary>Adds a row for a hole that a cover left. Returns whether that rules the cover out.</summary>
    public bool Mend(Zone zone, Cell cell, HashSet<int> cover)
    {
        if (!HasEveryPlace
            && zone.Target is not { IsPoint: true }
            && Flaws.IsNear(zone, cell.Centre, part.LongestRange / 10)
            && Covering(zone, cell).Count == 0)
        {
            return false;
        }

        var before = Problem.Rows;
        AddRow(zone, cell, onlyIfEasy: false, cover);
        return Problem.Rows > before;
    }

    /// <summary>Every flaw among the samples must be known before the fringe around them can be told.</summary>
    private void AddSamples(IEnumerable<(Zone Zone, Cell Cell)> samples)
    {
        var tight = samples.Where(sample => !AddRow(sample.Zone, sample.Cell, onlyIfEasy: true)).ToList();
        tight.ForEach(sample => Examine(sample.Zone, sample.Cell, part.Lacks(sample.Zone, sample.Cell)));
        tight.ForEach(sample => AddRow(sample.Zone, sample.Cell, onlyIfEasy: false));
    }

    /// <summary>Returns false if the cell was passed over as hard to cover.</summary>
    private bool AddRow(Zone zone, Cell cell, bool onlyIfEasy, HashSet<int>? unlessMetBy = null)
    {
        var need = part.Lacks(zone, cell);
        if (need <= 0)
        {
            return true;
        }

        var columns = Covering(zone, cell);
        var near = columns.Exists(column =>
            watchers[column].Power(cell.Centre) <= (Fringe * Fringe - 1) * Square(devices[column].Type.Range));
        if (!near || Usable(columns, need) < need)
        {
            if (onlyIfEasy)
            {
                return false;
            }

            // Covering right up to the edge of what can be covered would take endless sensors.
            if (!near
                && !HasEveryPlace
                && zone.Target is not { IsPoint: true }
                && Flaws.IsNear(zone, cell.Centre, part.LongestRange / 2))
            {
                return true;
            }

            (columns, need) = Examine(zone, cell, need);
        }

        if (need > 0 && (unlessMetBy is null || columns.Count(unlessMetBy.Contains) < need))
        {
            rowsInRange.Add(cell.Centre, Problem.AddRow(need, CollectionsMarshal.AsSpan(columns)));
            rows.Add((zone, cell));
        }

        return true;
    }

    /// <summary>Adds columns if the grid has too few for the cell, and notes a flaw if there are none to add.</summary>
    private (List<int> Columns, int Need) Examine(Zone zone, Cell cell, int need)
    {
        var columns = Covering(zone, cell);
        var isNew = zone.Target is { IsPoint: true } || !Flaws.IsNear(zone, cell.Centre, part.LongestRange / 10);
        if (!HasEveryPlace && isNew && Usable(columns, need) < need)
        {
            Menders.Of(part.Task, part.SurfacesNear(cell.Centre), zone, cell, need).ForEach(device => ColumnOf(device));
            columns = Covering(zone, cell);
        }

        var usable = Usable(columns, need);
        if (usable < need && isNew)
        {
            Flaws.Add(zone, cell.Centre);
        }

        return (columns, usable);
    }

    private static double Square(double value) => value * value;

    private int Usable(List<int> columns, int need) =>
        need == 1 ? Math.Min(1, columns.Count) : Menders.FitTogether(Mounts, columns.ConvertAll(column => devices[column]), need);

    private List<int> Covering(Zone zone, Cell cell)
    {
        var columns = columnsInRange.Near(cell.Centre, part.LongestRange);
        columns.RemoveAll(column => !watchers[column].Covers(zone, cell));
        return columns;
    }
}
