using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Grid;

/// <summary>Search, prove, refine: finds a cover of the rows, and turns each hole that the proof finds into a new row.</summary>
internal sealed class GridSearch : ISearch
{
    /// <summary>The work of proving one sensor's share of a zone, and of adding one row.</summary>
    private const long ProofWork = 15_000,
        RowWork = 25_000;

    /// <summary>Refinements after which the first plan only gains sensors, and after which it is taken as it is.</summary>
    private const int FreeRefinements = 6,
        MostRefinements = 60;

    private readonly Part part;
    private readonly RowWeighting search;
    private readonly Random random;

    /// <summary>For each zone, the last watchers that left nothing to mend.</summary>
    private readonly List<Watcher>?[] passed;
    private readonly long proofWork;
    private long otherWork;
    private double searchingBelow = double.PositiveInfinity;

    public GridSearch(Part part, int seed)
    {
        (this.part, proofWork) = (part, part.IsDeep ? 4 * ProofWork : ProofWork);
        Grid = new GridProblem(part);
        search = new RowWeighting(Grid.Problem, seed);
        random = new Random(seed);
        passed = new List<Watcher>[part.Zones.Count];
    }

    public GridProblem Grid { get; }

    /// <summary>Whether separation kept the first plan from covering all that single places can.</summary>
    public bool IsCrowded { get; private set; }

    public long Work => search.Work + otherWork;

    /// <summary>A first plan, which covers all that can be covered unless the user interrupts.</summary>
    public List<Device> Start(List<Device> from, SearchLimit limit)
    {
        var cover = from.ConvertAll(Grid.ColumnOf).ToArray();
        for (var round = 0; round < MostRefinements; round++)
        {
            search.StartFrom(cover);
            var next = round >= FreeRefinements || (round > 0 && limit.IsReached) ? Patching.Complete(Grid.Problem, cover) : null;
            next ??= search.FindCheaperThan(double.PositiveInfinity, RowWeighting.WorkPerSecond / 5, limit);
            if (next is null)
            {
                IsCrowded = true;
                return DevicesOf([.. search.Chosen]);
            }

            cover = next;
            if (limit.Interrupted.IsCancellationRequested || Passes(cover))
            {
                return DevicesOf(cover);
            }
        }

        IsCrowded = !Grid.Flaws.Any;
        return DevicesOf(cover);
    }

    public List<Device>? Improve(List<Device> best, long work, SearchLimit limit)
    {
        var cost = IsCrowded ? double.PositiveInfinity : Device.CostOf(best);
        if (CoverCosts.IsBelow(cost, searchingBelow))
        {
            search.StartFrom([.. best.Select(Grid.ColumnOf)]);
        }

        List<Device>? better = null;
        var allowed = Work + work;
        while (Work < allowed && !limit.IsReached && search.FindCheaperThan(cost, allowed - Work, limit) is { } cover)
        {
            if (Passes(cover))
            {
                (better, cost, IsCrowded) = (DevicesOf(cover), Grid.Problem.CostOf(cover), false);
            }
        }

        searchingBelow = cost;
        return better;
    }

    /// <summary>Proves a cover. If it leaves holes that could be mended, they become rows.</summary>
    public bool Passes(int[] cover)
    {
        var chosen = cover.ToHashSet();
        var over = part.Over(cover.Select(Grid.WatcherOf));
        var passes = true;
        for (var i = 0; i < over.Length; i++)
        {
            var zone = part.Zones[i];
            if (passed[i]?.SequenceEqual(over[i]) == true)
            {
                continue;
            }

            var holes = Proof.Holes(zone, over[i], part.Task.Needs(zone));
            otherWork +=
                proofWork * (zone.Target is { IsPoint: true } ? 0 : over[i].Count)
                + RowWork * holes.Count
                + 500L * zone.PatchCount;
            var mended = holes.Count(hole => Mend(hole, chosen));
            passed[i] = mended == 0 && (holes.Count == 0 || Grid.Flaws.AreIn(zone)) ? over[i] : null;
            passes &= passed[i] is not null;
        }

        return passes;
    }

    /// <summary>
    /// Turns the holes that a cover leaves within a box of the part's one zone into rows. Returns whether there were any.
    /// </summary>
    public bool MendsWithin(int[] cover, Box box)
    {
        var (zone, chosen, over) = (part.Zones[0], cover.ToHashSet(), part.Over(cover.Select(Grid.WatcherOf))[0]);
        var holes = Proof.Holes(zone, over, part.Task.Needs(zone), int.MaxValue, box);
        otherWork += proofWork * over.Count(watcher => watcher.Reaches(box)) + RowWork * holes.Count;
        return holes.FindAll(hole => Mend(hole, chosen)).Count > 0;
    }

    public List<Device> DevicesOf(int[] cover) => [.. cover.Select(Grid.DeviceOf)];

    private bool Mend(Hole hole, HashSet<int> chosen) => Grid.Mend(hole.Zone, hole.Cell, chosen) || MendAround(hole, chosen);

    /// <summary>A witness that nothing can cover may stand for points beside it that something can.</summary>
    private bool MendAround(Hole hole, HashSet<int> chosen)
    {
        if (!Grid.HasEveryPlace || hole.Around.Size == default)
        {
            return false;
        }

        var point = Cell.Of(hole.Around).RandomPoint(random);
        return hole.Zone.Room is not null && hole.Zone.Contains(point) && Grid.Mend(hole.Zone, Cell.At(point), chosen);
    }
}
