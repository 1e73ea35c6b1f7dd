using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Coverage;

/// <summary>Something to cover. It is made of numbered patches, each a few convex cells.</summary>
internal abstract class Zone(int index, string id, int k, Box bounds)
{
    private BoxTree? patches;
    private double[]? measureUpTo;

    /// <summary>Its place in <see cref="Scene.Zones"/>.</summary>
    public int Index => index;

    public string Id => id;

    /// <summary>Sensors that must watch each point at every moment; spares are not counted.</summary>
    public virtual int K => k;

    public Box Bounds => bounds;

    public Room? Room { get; protected init; }

    public Target? Target { get; protected init; }

    public bool Critical => Room?.Critical ?? Target?.Critical ?? false;

    /// <summary>Whether it is a room in which every point sees every other.</summary>
    public bool IsInFullView { get; protected init; }

    /// <summary>Cubic metres of a room, square metres of a surface, 1 for a point.</summary>
    public double Measure => MeasureUpTo.Length == 0 ? 0 : MeasureUpTo[^1];

    public BoxTree Patches => patches ??= new BoxTree(PatchCount, BoundsOf);

    public abstract int PatchCount { get; }

    private double[] MeasureUpTo => measureUpTo ??= Accumulate();

    public static double MeasureOf(Cell cell) => cell.IsPoint ? 1 : cell.Measure;

    public abstract Cell[] CellsOf(int patch);

    public abstract bool Contains(Point3 point);

    /// <summary>Points no further apart than the spacing along each axis, with the boundary among them.</summary>
    public abstract IEnumerable<Cell> Samples(double spacing);

    /// <summary>A point drawn evenly from the zone.</summary>
    public Point3 RandomPoint(Random random)
    {
        if (Measure == 0)
        {
            return Bounds.Centre;
        }

        var drawn = random.NextDouble() * Measure;
        var found = Array.BinarySearch(MeasureUpTo, drawn);
        var patch = Math.Min(found < 0 ? ~found : found, PatchCount - 1);
        var left = MeasureUpTo[patch] - drawn;
        var cells = CellsOf(patch);
        var cell = cells.FirstOrDefault(cell => (left -= MeasureOf(cell)) <= 0) ?? cells.LastOrDefault();
        return cell?.RandomPoint(random) ?? RandomPoint(random);
    }

    public bool MayBeSeenBy(Watcher watcher)
    {
        if (!watcher.Reaches(Bounds))
        {
            return false;
        }

        var view = watcher.ViewOf(this);
        if (view.IsOpen || view.IsBlind || this is TerrainZone)
        {
            return !view.IsBlind;
        }

        return Patches
            .Touching(watcher.Reach)
            .SelectMany(CellsOf)
            .Any(cell => watcher.Reaches(cell.Bounds) && view.Of(cell) != Visibility.Hidden);
    }

    /// <summary>Evenly spaced values from low to high, both included.</summary>
    public static IEnumerable<double> Steps(double low, double high, double spacing)
    {
        var count = (int)Math.Ceiling((high - low) / spacing - 1e-9);
        return count <= 0
            ? [low]
            : Enumerable.Range(0, count + 1).Select(i => i == count ? high : low + (high - low) * i / count);
    }

    protected virtual Box BoundsOf(int patch) => CellsOf(patch)[0].Bounds;

    private double[] Accumulate()
    {
        var sum = 0.0;
        return [.. Enumerable.Range(0, PatchCount).Select(patch => sum += CellsOf(patch).Sum(MeasureOf))];
    }
}
