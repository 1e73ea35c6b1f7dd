using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Schedules;

namespace FieldKit.Planner.Scheduling;

/// <summary>The rows of one zone: samples at first, and then every hole that the proof finds in an awake set.</summary>
internal sealed class ZoneRows
{
    private const int HolesForEachProof = 64;

    private readonly DutySensor[] all;
    private readonly Watcher[] mains;
    private readonly double spacing;
    private readonly HashSet<int[]> proven = new(IndexSetComparer.Instance);
    private readonly HashSet<int[]> known = new(IndexSetComparer.Instance);

    public ZoneRows(Zone zone, DutySensor[] all, IReadOnlyList<int> viewers)
    {
        (Zone, this.all) = (zone, all);
        mains = [.. viewers.Where(sensor => all[sensor].IsMains).Select(sensor => all[sensor].Watcher)];
        Sensors = [.. viewers.Where(sensor => !all[sensor].IsMains)];
        spacing = viewers.Select(sensor => all[sensor].Watcher.Type.Range).DefaultIfEmpty(zone.Bounds.Size.Length + 1).Min() / 2;
        foreach (var row in Sampled())
        {
            Add(row);
        }

        Prove(Sensors);
    }

    public Zone Zone { get; }

    /// <summary>The battery sensors that see it, sorted.</summary>
    public int[] Sensors { get; }

    public List<DutyRow> Rows { get; } = [];

    /// <summary>Its one row says all there is to say.</summary>
    public bool IsPoint => Zone.Target is { IsPoint: true };

    /// <summary>A row for every sample point, however many are alike.</summary>
    public IEnumerable<DutyRow> Sampled() => Zone.Samples(spacing).Select(cell => RowOf(cell, cell.Centre));

    public void Add(DutyRow row)
    {
        if (row.Need > 0 && known.Add([row.Need, (int)row.Kind, .. row.Sensors]))
        {
            Rows.Add(row);
        }
    }

    /// <summary>Whether these of its sensors and the mains ones give k. If not, it now has a row that they leave short.</summary>
    public bool Prove(int[] awake)
    {
        if (IsPoint)
        {
            return awake.Length + mains.Length >= Zone.K;
        }

        if (proven.Contains(awake))
        {
            return true;
        }

        var holes = Proof.Holes(Zone, [.. mains, .. awake.Select(sensor => all[sensor].Watcher)], Zone.K, HolesForEachProof);
        foreach (var hole in holes)
        {
            // Should the cell's row not rule this set out, all that is known is that the set needs one more.
            var row = RowOf(hole.Cell, hole.At);
            Add(row.Sensors.Intersect(awake).Count() < row.Need
                ? row
                : new DutyRow(Zone, hole.At, 1, [.. Sensors.Except(awake)], DutyRowKind.Undecided));
        }

        return holes.Count == 0 && proven.Add(awake);
    }

    private DutyRow RowOf(Cell cell, Point3 at) => new(
        Zone,
        at,
        Zone.K - mains.Count(watcher => watcher.Covers(Zone, cell)),
        Array.FindAll(Sensors, sensor => all[sensor].Watcher.Covers(Zone, cell)),
        cell.IsPoint ? DutyRowKind.Point : DutyRowKind.Undecided);
}
