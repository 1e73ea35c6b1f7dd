using System.Runtime.InteropServices;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;

namespace FieldKit.Shared.Coverage;

/// <summary>
/// Walks a zone from large pieces to small ones. A watcher that covers all of a piece is counted and one that covers
/// none of it is dropped, so each split leaves fewer to decide. A piece with k counted is done.
/// </summary>
internal abstract class Subdivision
{
    /// <summary>With more rivals than this, halving sorts them out faster than comparing them in pairs.</summary>
    protected const int FewRivals = 8;

    private readonly List<Candidate> stack = [];
    private readonly double leeway;

    /// <summary>A watcher is dropped from a piece when its power is above <paramref name="leeway"/> all over it.</summary>
    protected Subdivision(Zone zone, IEnumerable<Watcher> watchers, int k, double leeway = 0)
    {
        (Zone, K, this.leeway) = (zone, k, leeway);
        foreach (var watcher in watchers)
        {
            if (Matters(watcher, zone.Bounds) && watcher.ViewOf(zone) is { IsBlind: false } view)
            {
                stack.Add(new Candidate(watcher, view, view.IsOpen));
                ShortestRange = Math.Min(ShortestRange, watcher.Type.Range);
                HasShadows |= !view.IsOpen;
            }
        }

        WatcherCount = stack.Count;
    }

    protected Zone Zone { get; }

    protected int K { get; }

    protected int WatcherCount { get; }

    protected double ShortestRange { get; } = double.PositiveInfinity;

    protected bool HasShadows { get; }

    protected bool IsStopped { get; set; }

    /// <summary>The cells looked at so far.</summary>
    protected long Visited { get; private set; }

    /// <summary>Walks the part of the zone inside a box.</summary>
    protected void WalkWithin(Box box)
    {
        foreach (var cell in Zone.Patches.Touching(box).SelectMany(Zone.CellsOf))
        {
            if (!IsStopped && K > 0 && cell.Within(box) is { } part)
            {
                Visit(part, 0, 0);
            }
        }
    }

    /// <summary>Walks one cell of the zone, or with null all of it.</summary>
    protected void Walk(Cell? part = null)
    {
        if (part is not null)
        {
            Visit(part, 0, 0);
        }
        else if (K > 0 && Zone.PatchCount == 1)
        {
            Array.ForEach(CellsOf(0), cell => Visit(cell, 0, 0));
        }
        else if (K > 0 && Zone.PatchCount > 1)
        {
            VisitNode(Zone.Patches, 0, 0, 0);
        }
    }

    protected virtual Cell[] CellsOf(int patch) => Zone.CellsOf(patch);

    /// <summary>Called for a cell with fewer than k counted. Returns the plane to split it by, or null to leave it.</summary>
    protected abstract Plane? Decide(Cell cell, int counted, Span<Candidate> open);

    /// <summary>The number of all the watchers that cover a point.</summary>
    protected int DepthAt(Point3 point) => Candidate.DepthAmong(CollectionsMarshal.AsSpan(stack)[..WatcherCount], point);

    /// <summary>Height matters only to a sphere or a shadow.</summary>
    protected static bool IsPlanar(Cell cell, ReadOnlySpan<Candidate> open)
    {
        foreach (var candidate in open)
        {
            if (!candidate.InSight || candidate.Watcher.Type.Shape == Sites.RangeShape.Sphere)
            {
                return false;
            }
        }

        return cell.Height > 0;
    }

    private bool Matters(Watcher watcher, in Box box) => watcher.Power(box.Nearest(watcher.At)) <= leeway;

    /// <summary>The candidates of the enclosing piece lie on the stack from <paramref name="from"/> to its top.</summary>
    private void VisitNode(BoxTree tree, int node, int from, int counted)
    {
        var (bounds, top) = (tree.BoundsOf(node), stack.Count);
        for (var i = from; i < top && counted < K; i++)
        {
            var candidate = stack[i];
            if (candidate.InSight && candidate.Watcher.Power(bounds.Farthest(candidate.Watcher.At)) <= 0)
            {
                counted++;
            }
            else if (Matters(candidate.Watcher, bounds))
            {
                stack.Add(candidate);
            }
        }

        if (counted < K && !IsStopped && tree.IsLeaf(node))
        {
            foreach (var patch in tree.ItemsOf(node))
            {
                foreach (var cell in CellsOf(patch))
                {
                    Visit(cell, top, counted);
                }
            }
        }
        else if (counted < K && !IsStopped)
        {
            VisitNode(tree, 2 * node + 1, top, counted);
            VisitNode(tree, 2 * node + 2, top, counted);
        }

        CollectionsMarshal.SetCount(stack, top);
    }

    private void Visit(Cell cell, int from, int counted)
    {
        Visited++;
        var (bounds, top) = (cell.Bounds, stack.Count);
        for (var i = from; i < top && counted < K && !IsStopped; i++)
        {
            var candidate = stack[i];
            if (!Matters(candidate.Watcher, bounds))
            {
                continue;
            }

            var sight = candidate.InSight ? Visibility.Clear : candidate.View.Of(cell);
            if (sight == Visibility.Clear && candidate.Watcher.Spans(cell))
            {
                counted++;
            }
            else if (sight != Visibility.Hidden)
            {
                stack.Add(candidate with { InSight = sight == Visibility.Clear });
            }
        }

        if (counted < K && !IsStopped && Decide(cell, counted, CollectionsMarshal.AsSpan(stack)[top..]) is { } plane)
        {
            var (below, above) = cell.Split(plane);
            Visit(below, top, counted);
            Visit(above, top, counted);
        }

        CollectionsMarshal.SetCount(stack, top);
    }
}
