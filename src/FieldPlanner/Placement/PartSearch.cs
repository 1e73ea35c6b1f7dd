using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Placement.Bounds;
using FieldKit.Planner.Placement.Grid;
using FieldKit.Planner.Placement.Sliding;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Coverage;

namespace FieldKit.Planner.Placement;

/// <summary>
/// The best plan and bound of one part, and the searches that improve them. The jobs of a round may run at the same time:
/// each sees only what stood before the round, so the outcome does not depend on the number of cores.
/// </summary>
internal sealed class PartSearch
{
    /// <summary>With more sensors than this, swaps on a grid no longer keep up with sliding.</summary>
    private const int LargePlan = 120;

    /// <summary>With more sensors than this, a second search on the grid finds what the first misses.</summary>
    private const int SmallPlan = 20;

    private readonly List<ISearch> searches = [];
    private readonly double costUnit;
    private readonly List<Zone> soundZones;
    private readonly GridSearch? grid;
    private long given;
    private long lastBoundWork;

    /// <summary>Finds a first plan, starting from the given devices.</summary>
    public PartSearch(Part part, List<Device> start, SearchLimit limit)
    {
        Part = part;
        var seed = SeedOf(part.Task.Seed, part.Zones[0].Index);
        grid = new GridSearch(part, seed);
        Best = grid.Start(start, limit);
        costUnit = CoverCosts.Unit([.. part.Types.Select(type => type.Cost)]);
        soundZones = [.. part.Zones.Where(zone => !grid.Grid.Flaws.AreIn(zone))];
        Slides = SlideSearch.Suits(part) && !grid.Grid.Flaws.Any && !grid.IsCrowded;
        RaiseBound(AreaBound.Of(part, soundZones));
        if (Slides && Best.Count > LargePlan && part.Zones.Count == 1)
        {
            searches.Add(new SlideSearch(part, Lattices.Of(part).Where((_, i) => i % 2 == 0), seed));
            searches.Add(new SlideSearch(part, Lattices.Of(part).Where((_, i) => i % 2 == 1), seed + 1));
            grid = null;
            return;
        }

        searches.Add(grid);
        if (Slides)
        {
            searches.Add(new SlideSearch(part, Lattices.Of(part), seed));
        }
        else if (Best.Count > SmallPlan && !grid.Grid.Flaws.Any && !grid.IsCrowded)
        {
            var mirrors = grid.Grid.HasEveryPlace && part.Zones is [{ Room: not null }];
            searches.Add(new LateSearch(() => mirrors ? new MirroredSearch(part, seed + 1) : new GridSearch(part, seed + 1)));
        }
    }

    public Part Part { get; }

    public List<Device> Best { get; private set; }

    public double Bound { get; private set; }

    public double Cost => Device.CostOf(Best);

    /// <summary>Whether the plan meets its bound, or has nothing in it to improve.</summary>
    public bool IsDone => (!CoverCosts.IsBelow(Bound, Cost) && grid is not { IsCrowded: true }) || Part.Surfaces.Count == 0;

    private bool Slides { get; }

    /// <summary>The jobs of one round. Each returns what to do with its finding once all have ended.</summary>
    public IEnumerable<(bool OnlyBounds, Func<Action> Run)> Jobs(long work, SearchLimit limit)
    {
        var (best, wasCrowded) = (Best, grid is { IsCrowded: true });
        given += work;

        // The bound gets about a quarter of the work, in ever larger pieces.
        var boundWork = given >= 5 * lastBoundWork && lastBoundWork < 4 * RowWeighting.WorkPerSecond ? given : 0;
        lastBoundWork = Math.Max(lastBoundWork, boundWork);
        var finite = grid is { Grid.HasEveryPlace: true };
        foreach (var search in searches)
        {
            yield return (false, () => Search(search));
        }

        if (boundWork > 0 && !finite)
        {
            yield return (true, Price);
        }

        Action Search(ISearch search)
        {
            var better = search.Improve(best, work, limit);
            var bounds = search == grid && finite && boundWork > 0;
            var (bound, exact) = bounds ? FiniteBound.Of(grid!, better ?? best, boundWork / 2, limit) : (0, null);
            return () => Accept(exact ?? better, bound, replaces: wasCrowded && search == grid);
        }

        Action Price()
        {
            var cost = Device.CostOf(best);
            var prices = new PriceBound(Part, soundZones, boundWork);
            var bound = prices.Find(boundWork, value => !CoverCosts.IsBelow(Rounded(value), cost), limit);
            return () => Accept(null, bound, replaces: false);
        }
    }

    /// <summary>Moves the sensors of the best plan to where they have the most range to spare.</summary>
    public void Loosen(SearchLimit limit) =>
        Best = (Slides && Best.Count > 0 ? new Relaxation(Part).Loosen(Best, limit) : null) ?? Best;

    /// <summary>Unlike <see cref="HashCode"/>, the same in every process.</summary>
    private static int SeedOf(int seed, int zone) => unchecked(seed * 1_000_003 + zone * 7_919) & 0x3fff_ffff;

    private void Accept(List<Device>? found, double bound, bool replaces)
    {
        Best = found is not null && (replaces || CoverCosts.IsBelow(Device.CostOf(found), Cost)) ? found : Best;
        RaiseBound(bound);
    }

    private void RaiseBound(double bound) => Bound = Math.Max(Bound, Rounded(bound));

    private double Rounded(double bound) => CoverCosts.RoundUp(bound, costUnit);

    /// <summary>A search that is only set up if the first few rounds leave a gap.</summary>
    private sealed class LateSearch(Func<ISearch> create) : ISearch
    {
        private ISearch? search;
        private int rounds;

        public List<Device>? Improve(List<Device> best, long work, SearchLimit limit) =>
            ++rounds <= 2 ? null : (search ??= create()).Improve(best, work, limit);
    }
}
