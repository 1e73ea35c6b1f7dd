using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Coverage;

/// <summary>Measures the share of a zone with fewer than k watchers. A small cell on a boundary goes by its centre.</summary>
internal sealed class Shortfall : Subdivision
{
    private readonly double smallestCell;
    private double measure;

    private Shortfall(Zone zone, IEnumerable<Watcher> watchers, int k)
        : base(zone, watchers, k)
    {
        // The errors of many boundary cells cancel, so a zone with many watchers can do with coarser ones.
        var cellsInRange = Math.Clamp(40 / Math.Sqrt(WatcherCount + 1), 2, 12);
        smallestCell = Math.Max(1e-4, Math.Min(ShortestRange, zone.Bounds.Size.Length / 2) / cellsInRange);
    }

    public static double ShareOf(Zone zone, IEnumerable<Watcher> watchers, int k)
    {
        var shortfall = new Shortfall(zone, watchers, k);
        if (shortfall.WatcherCount < k || zone.Measure == 0)
        {
            return 1;
        }

        shortfall.Walk();
        return Math.Min(1, shortfall.measure / zone.Measure);
    }

    protected override Plane? Decide(Cell cell, int counted, Span<Candidate> open)
    {
        var planar = IsPlanar(cell, open);
        var halving = cell.Halving(planar);
        if (counted + open.Length >= K && cell.Extent(halving).High > smallestCell / (planar || cell.Height == 0 ? 4 : 2))
        {
            return halving;
        }

        measure += counted + Candidate.DepthAmong(open, cell.Centre) < K ? Zone.MeasureOf(cell) : 0;
        return null;
    }
}
