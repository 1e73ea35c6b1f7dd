using FieldKit.Shared.Geometry;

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

    private readonly List<Hole> holes = [];
    private readonly Dictionary<Point3, int> holeAt = [];
    private readonly HashSet<(long, long, long)> witnessed = [];
    private readonly int most;
    private readonly long mostVisits;

    private HoleSearch(Zone zone, IEnumerable<Watcher> watchers, int k, int most)
        : base(zone, watchers, k)
    {
        this.most = most;
        mostVisits = 300_000 + 20_000L * WatcherCount + 200L * zone.PatchCount;
    }

    /// <summary>Metres: the size of the cells that each get a witness.</summary>
    private double Neighbourhood => ShortestRange / 4;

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
        var (need, size, planar) = (K - counted, cell.Bounds.Size, IsPlanar(cell, open));
        var width = Math.Max(size.X, size.Y);
        var longest = planar ? width : Math.Max(width, size.Z);

        // A hole's sloping rim would otherwise be followed down to the smallest cells.
        if (longest < Neighbourhood / 8 && witnessed.Contains(NeighbourhoodOf(cell.Bounds.Centre)))
        {
            return null;
        }

        if (open.Length < need || Visited > mostVisits || (longest < SmallestCell && Candidate.ShadowEdge(open, cell) is null))
        {
            var guess = open.IsEmpty ? cell.Centre with { Z = cell.Centre.Z - cell.Height / 2 } : WorstCorner(cell, open).Corner;
            var found = WitnessAt(guess, cell, need, open) ?? AnyWitness(cell, need, open);
            return found is null && Visited <= mostVisits && Tangency.IsCovered(cell.Bounds, open, need)
                ? null
                : Report(cell, counted, found);
        }

        if (open.Length > need + FewRivals && width > ShortestRange / 2)
        {
            return cell.Halving(inPlan: planar || size.Z <= 2 * width);
        }

        Candidate.MoveNearestFirst(open, need, cell.Centre);
        var (worst, corner) = WorstCorner(cell, open[..need]);
        var (split, settled) = Separate(cell, open, need, worst, corner);

        // One hole is proof enough. For a list of them, cells are first made small, so that each hole gets a witness.
        var local = (settled && cell.Height > 0 ? width : longest) <= Neighbourhood;
        if (most == 1 || (local && split is null))
        {
            var witness = WitnessAt(corner, cell, need, open) ?? (local && split is null ? AnyWitness(cell, need, open) : null);
            if (witness is not null)
            {
                return Report(cell, counted, witness);
            }
        }

        return split ?? cell.Halving(inPlan: planar || (settled && !local && cell.Height > 0));
    }

    /// <summary>A plane that brings a decision nearer; settled if the corner is the cell's worst point.</summary>
    private static (Plane? Split, bool Settled) Separate(Cell cell, Span<Candidate> open, int need, Watcher worst, Point3 corner)
    {
        foreach (var candidate in open[..need])
        {
            if (!candidate.InSight)
            {
                return (Candidate.ShadowEdge(open, cell), false);
            }
        }

        (Watcher? rival, var least) = (null, worst.Power(corner));
        foreach (var candidate in open[need..])
        {
            if (candidate.Watcher.Power(corner) < least)
            {
                (rival, least) = (candidate.Watcher, candidate.Watcher.Power(corner));
            }
        }

        if (rival is not null && worst.RadicalPlane(rival) is { } plane && cell.IsCutBy(plane))
        {
            return (plane, false);
        }

        return worst.Power(corner) - least < 1e-5 ? (null, true) : (Candidate.ShadowEdge(open, cell), false);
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

    private Point3? AnyWitness(Cell cell, int need, ReadOnlySpan<Candidate> open)
    {
        var witness = WitnessAt(cell.Centre, cell, need, open);
        for (var i = 0; i < cell.CornerCount && witness is null; i++)
        {
            witness = WitnessAt(cell.Corner(i), cell, need, open);
        }

        return witness;
    }

    /// <summary>The guess, or a point just inside the cell from it, if that is short of k when tested by itself.</summary>
    private Point3? WitnessAt(Point3 guess, Cell cell, int need, ReadOnlySpan<Candidate> open)
    {
        var inRange = 0;
        foreach (var candidate in open)
        {
            inRange += candidate.Watcher.Power(guess) <= 0 ? 1 : 0;
        }

        // On a cell's boundary only a lack of range is sure to be the cell's own.
        var plain = !HasShadows && (Zone.IsInFullView || Zone.Room is null);
        if (!plain && !cell.IsPoint)
        {
            var centre = cell.Centre;
            var inset = guess == centre ? guess : guess.Toward(centre, Math.Min(1, Inset / guess.DistanceTo(centre)));
            if (Candidate.DepthAmong(open, inset) < need && DepthAt(inset) < K)
            {
                return inset;
            }
        }

        return inRange < need && DepthAt(guess) < K ? guess : null;
    }

    private (long, long, long) NeighbourhoodOf(Point3 point) =>
        (
            (long)Math.Floor(point.X / Neighbourhood),
            (long)Math.Floor(point.Y / Neighbourhood),
            (long)Math.Floor(point.Z / Neighbourhood));

    private Plane? Report(Cell cell, int counted, Point3? witness)
    {
        var at = witness ?? cell.Centre;
        witnessed.Add(NeighbourhoodOf(cell.Bounds.Centre));
        var key = new Point3(Math.Round(at.X, 6), Math.Round(at.Y, 6), Math.Round(at.Z, 6));
        if (holeAt.TryGetValue(key, out var known))
        {
            holes[known] = holes[known] with { Around = holes[known].Around.Union(cell.Bounds) };
            return null;
        }

        holeAt[key] = holes.Count;
        var depth = witness is null ? counted : DepthAt(at);
        holes.Add(new Hole(Zone, at, depth, K, witness is null ? cell : Cell.At(at)) { Around = cell.Bounds });
        IsStopped = holes.Count >= most;
        return null;
    }
}
