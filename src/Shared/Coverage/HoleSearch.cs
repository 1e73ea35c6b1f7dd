using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Coverage;

/// <summary>
/// Finds the cells that k watchers cannot be shown to cover. It splits along shadows' edges and along the planes on
/// which two watchers are equally near their limits, so a tight plan is decided exactly and in few steps. Where such
/// a plane slopes it halves the cell instead.
/// </summary>
internal sealed class HoleSearch : Subdivision
{
    /// <summary>Metres: a cell this small that is still undecided counts as a hole.</summary>
    private const double SmallestCell = 5e-5;

    /// <summary>Metres that a witness is moved in from a corner, where it may lie on a shadow's very edge.</summary>
    private const double Inset = 1e-4;

    /// <summary>With more rivals than this, halving sorts them out faster than comparing them in pairs.</summary>
    private const int FewRivals = 8;

    private readonly List<Hole> holes = [];
    private readonly HashSet<Point3> witnesses = [];
    private readonly int most;
    private readonly long mostVisits;

    private HoleSearch(Zone zone, IEnumerable<Watcher> watchers, int k, int most)
        : base(zone, watchers, k)
    {
        this.most = most;
        mostVisits = 300_000 + 20_000L * WatcherCount + 200L * zone.PatchCount;
    }

    public static List<Hole> Run(Zone zone, IEnumerable<Watcher> watchers, int k, int most, Cell? part = null)
    {
        var search = new HoleSearch(zone, watchers, k, most);
        search.Walk(part);
        return search.holes;
    }

    public static List<Hole> RunWithin(Zone zone, IEnumerable<Watcher> watchers, int k, int most, Box box)
    {
        var search = new HoleSearch(zone, watchers.Where(watcher => watcher.Reaches(box)), k, most);
        search.WalkWithin(box);
        return search.holes;
    }

    protected override Plane? Decide(Cell cell, int counted, Span<Candidate> open)
    {
        var need = K - counted;
        if (open.Length < need || cell.IsPoint)
        {
            return Report(cell, counted, Witness(cell, FarthestCorner(cell, open)));
        }

        var size = cell.Bounds.Size;
        var planar = IsPlanar(cell, open);
        var width = Math.Max(size.X, size.Y);
        var longest = planar ? width : Math.Max(width, size.Z);
        if (longest < SmallestCell || Visited > mostVisits)
        {
            return Report(cell, counted, Witness(cell, FarthestCorner(cell, open)));
        }

        if (open.Length > need + FewRivals && width > ShortestRange / 2)
        {
            return cell.Halving(inPlan: planar || size.Z <= 2 * width);
        }

        MoveNearestFirst(open, need, cell.Centre);
        var (worst, corner) = WorstCorner(cell, open[..need]);
        var (split, settled) = Separate(cell, open, need, worst, corner);

        // One hole is proof enough. For a list of them, cells are first made small, so that each hole gets a witness.
        var local = (settled && cell.Height > 0 ? width : longest) <= ShortestRange / 4;
        if ((most == 1 || (local && split is null)) && counted + DepthAmong(open, corner) < K && Witness(cell, corner) is { } witness)
        {
            return Report(cell, counted, witness);
        }

        if (local && split is null && !settled && counted + DepthAmong(open, cell.Centre) < K && Witness(cell, cell.Centre) is { } inside)
        {
            return Report(cell, counted, inside);
        }

        return split ?? cell.Halving(inPlan: planar || (settled && !local && cell.Height > 0));
    }

    /// <summary>A plane that brings a decision nearer; settled if the corner is the cell's worst point.</summary>
    private static (Plane? Split, bool Settled) Separate(Cell cell, Span<Candidate> open, int need, Watcher worst, Point3 corner)
    {
        var shaded = false;
        foreach (var candidate in open[..need])
        {
            if (!candidate.InSight && candidate.View.EdgeAcross(cell) is { } edge)
            {
                return (edge, false);
            }

            shaded |= !candidate.InSight;
        }

        (Watcher? rival, var least) = (null, worst.Power(corner));
        foreach (var candidate in open[need..])
        {
            if (candidate.Watcher.Power(corner) < least)
            {
                (rival, least) = (candidate.Watcher, candidate.Watcher.Power(corner));
            }
        }

        if (shaded || rival is null)
        {
            return (null, !shaded);
        }

        return Between(worst, rival) is { } plane && cell.IsCutBy(plane) ? (plane, false) : (null, worst.Power(corner) - least < 1e-5);
    }

    /// <summary>The radical plane, where both have the same power. A sphere and a cylinder have none.</summary>
    private static Plane? Between(Watcher one, Watcher other)
    {
        var apart = other.At - one.At;
        apart = one.Type.Shape == RangeShape.Cylinder ? apart with { Z = 0 } : apart;
        if (one.Type.Shape != other.Type.Shape || apart == default)
        {
            return null;
        }

        var share = (other.Power(one.At) - one.Power(one.At)) / (2 * apart.Dot(apart));
        return Plane.Through(one.At + apart * share, apart);
    }

    private static void MoveNearestFirst(Span<Candidate> open, int count, Point3 point)
    {
        for (var place = 0; place < count; place++)
        {
            var (nearest, least) = (place, open[place].Watcher.Power(point));
            for (var i = place + 1; i < open.Length; i++)
            {
                if (open[i].Watcher.Power(point) is var power && power < least)
                {
                    (nearest, least) = (i, power);
                }
            }

            (open[place], open[nearest]) = (open[nearest], open[place]);
        }
    }

    private static (Watcher Watcher, Point3 Corner) WorstCorner(Cell cell, ReadOnlySpan<Candidate> candidates)
    {
        var (watcher, worst, most) = (candidates[0].Watcher, cell.Ring[0], double.NegativeInfinity);
        for (var i = 0; i < cell.CornerCount; i++)
        {
            var corner = cell.Corner(i);
            foreach (var candidate in candidates)
            {
                if (candidate.Watcher.Power(corner) is var power && power > most)
                {
                    (watcher, worst, most) = (candidate.Watcher, corner, power);
                }
            }
        }

        return (watcher, worst);
    }

    private static Point3 FarthestCorner(Cell cell, ReadOnlySpan<Candidate> open) =>
        open.IsEmpty ? cell.Centre with { Z = cell.Centre.Z - cell.Height / 2 } : WorstCorner(cell, open).Corner;

    /// <summary>A point at or near the guess that is short of k when tested by itself.</summary>
    private Point3? Witness(Cell cell, Point3 guess)
    {
        var centre = cell.Centre;
        var inset = guess == centre ? guess : guess.Toward(centre, Math.Min(1, Inset / guess.DistanceTo(centre)));
        var plain = !HasShadows && (Zone.IsInFullView || Zone.Room is null);
        foreach (var point in plain ? [guess, inset, centre] : (ReadOnlySpan<Point3>)[inset, guess, centre])
        {
            if (DepthAt(point) < K)
            {
                return point;
            }
        }

        return null;
    }

    private Plane? Report(Cell cell, int counted, Point3? witness)
    {
        var at = witness ?? cell.Centre;
        if (witnesses.Add(new Point3(Math.Round(at.X, 6), Math.Round(at.Y, 6), Math.Round(at.Z, 6))))
        {
            holes.Add(new Hole(Zone, at, witness is null ? counted : DepthAt(at), K, witness is null ? cell : Cell.At(at)) { Around = cell.Bounds });
            IsStopped = holes.Count >= most;
        }

        return null;
    }
}
