using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Sliding;

/// <summary>A corner of the regions that watchers share a zone out into, beyond the range of the k-th nearest.</summary>
/// <param name="Zone">Where it is.</param>
/// <param name="At">The corner.</param>
/// <param name="Normal">Of the zone's surface there.</param>
/// <param name="Watchers">Those that must reach it, but for any that easily do.</param>
/// <param name="Ties">How many more they are than it needs, because they are equally near; negative if they are too few.</param>
/// <param name="IsPlain">Whether the zone is flat and free of shadows, so that only ties and its boundary make true peaks.</param>
internal sealed record Peak(Zone Zone, Point3 At, Point3 Normal, Watcher[] Watchers, int Ties, bool IsPlain);

/// <summary>
/// Finds the vertices of a zone's order-k power diagram that are out of range. Of a room it takes the floors, and the
/// ceilings if a sensor is low: unless the room is higher than the range, the worst points lie there.
/// </summary>
internal sealed class Peaks : Subdivision
{
    private readonly List<Peak> found;
    private readonly HashSet<(Point3, double)> known = [];
    private readonly bool withCeilings;
    private readonly double radius;
    private readonly double tie;

    private Peaks(Zone zone, List<Watcher> watchers, int k, double radius, List<Peak> found)
        : base(zone, watchers, k, leeway: 0.7 * radius * radius)
    {
        (this.radius, this.found, tie) = (radius, found, 1e-6 * radius * radius);
        withCeilings = watchers.Exists(watcher => watcher.At.Z < zone.Bounds.Centre.Z + zone.Bounds.Size.Z / 10);
    }

    /// <summary>Adds the zone's peaks and returns the number of cells that it took.</summary>
    public static long Find(Zone zone, List<Watcher> watchers, int k, double radius, List<Peak> found)
    {
        var peaks = new Peaks(zone, watchers, k, radius, found);
        peaks.Walk();
        return peaks.Visited;
    }

    protected override Cell[] CellsOf(int patch)
    {
        var cells = Zone.CellsOf(patch);
        if (cells is not [{ Height: > 0 } upright])
        {
            return cells;
        }

        var floor = upright.Ring.ToArray();
        return withCeilings
            ? [new(floor), new(Array.ConvertAll(floor, corner => corner with { Z = corner.Z + upright.Height }))]
            : [new(floor)];
    }

    protected override Plane? Decide(Cell cell, int counted, Span<Candidate> open)
    {
        var (need, size) = (K - counted, cell.Bounds.Size[cell.Bounds.LongestAxis]);
        if (size > radius / 2 && (open.Length < need || open.Length > need + FewRivals))
        {
            return cell.Halving();
        }

        if (open.Length < need)
        {
            Add(cell, cell.Centre, open, need, double.PositiveInfinity);
            return null;
        }

        Candidate.MoveNearestFirst(open, need, cell.Centre);
        if (Candidate.ShadowEdge(open[..need], cell) is { } edge)
        {
            return edge;
        }

        var worstPowers = cell.Ring.Length <= 64 ? stackalloc double[cell.Ring.Length] : new double[cell.Ring.Length];
        for (var i = 0; i < cell.Ring.Length; i++)
        {
            var (worst, most) = Extreme(open[..need], cell.Ring[i], 1);
            worstPowers[i] = most;
            if (most > 0
                && open.Length > need
                && Extreme(open[need..], cell.Ring[i], -1) is var (rival, least)
                && least < most - tie)
            {
                if (worst.RadicalPlane(rival) is { } plane && cell.IsCutBy(plane))
                {
                    return plane;
                }

                if (size > radius / 16)
                {
                    return cell.Halving();
                }
            }
        }

        for (var i = 0; i < cell.Ring.Length; i++)
        {
            if (worstPowers[i] > 0)
            {
                Add(cell, cell.Ring[i], open, need, worstPowers[i]);
            }
        }

        return null;
    }

    /// <summary>The candidate with the most power at the point, or with a sign of -1 the least.</summary>
    private static (Watcher Watcher, double Power) Extreme(ReadOnlySpan<Candidate> candidates, Point3 point, int sign)
    {
        var (extreme, most) = (candidates[0].Watcher, double.NegativeInfinity);
        foreach (var candidate in candidates)
        {
            if (sign * candidate.Watcher.Power(point) is var power && power > most)
            {
                (extreme, most) = (candidate.Watcher, power);
            }
        }

        return (extreme, sign * most);
    }

    private void Add(Cell cell, Point3 at, ReadOnlySpan<Candidate> open, int need, double power)
    {
        if (!known.Add((new Point3(Math.Round(at.X, 5), Math.Round(at.Y, 5), Math.Round(at.Z, 5)), Math.Round(power, 3))))
        {
            return;
        }

        var watchers = new List<Watcher>(need + 2);
        for (var i = 0; i < open.Length; i++)
        {
            if (i < need || (open[i].Watcher.Power(at) <= power + tie && (open[i].InSight || open[i].View.Sees(at))))
            {
                watchers.Add(open[i].Watcher);
            }
        }

        var plain = !HasShadows && Zone is not TerrainZone && double.IsFinite(power);
        found.Add(new Peak(Zone, at, FlatPolygon.Normal(cell.Ring), [.. watchers], watchers.Count - need, plain));
    }
}
