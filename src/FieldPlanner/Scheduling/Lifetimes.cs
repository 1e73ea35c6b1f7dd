using FieldKit.Planner.CommandLine;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>
/// The searches of a problem's parts. A schedule lasts as long as its shortest part, so that is the one worked on.
/// </summary>
internal sealed class Lifetimes(DutyProblem problem, int seed, SearchLimit limit)
{
    private readonly Dictionary<int[], PartSearch> searches = new(IndexSetComparer.Instance);
    private readonly Dictionary<PartSearch, Rota> closest = [];

    /// <summary>How many parts have been searched.</summary>
    public int Count => searches.Count;

    private WakeSchedule? Previous => problem.Scene.Site.Schedule;

    /// <summary>A search for each part of these zones. One that has been begun is taken up again.</summary>
    public List<PartSearch> Of(IReadOnlyList<ZoneRows> zones, Rests rests) => problem.Split(zones).ConvertAll(group =>
    {
        int[] key = [rests.Count, rests.Period, .. group.Select(zone => zone.Zone.Index)];
        return searches.TryGetValue(key, out var begun)
            ? begun
            : searches[key] = new PartSearch(new DutyPart(problem, group), rests, seed, limit);
    });

    /// <summary>Works toward the goal and returns the part that lasts least.</summary>
    public PartSearch Lengthen(List<PartSearch> parts, int goal)
    {
        // The parts with the least battery first: what they learn lowers the goal for the rest.
        var unfollowed = parts.Where(search => Previous is not null && !closest.ContainsKey(search));
        foreach (var search in unfollowed.OrderBy(search => search.Reach))
        {
            closest[search] = search.Follow(PreviousOf(search.Part), Aim());
        }

        while (true)
        {
            var shortest = parts.MinBy(search => (search.Best.Slots, search.Reach))!;
            var aim = Aim();
            var isOver = limit.IsReached && shortest.Best.Slots > 0;
            if (shortest.Best.Slots >= aim || isOver || !shortest.Step(aim))
            {
                return parts.MinBy(search => (search.Best.Slots, search.Reach))!;
            }
        }

        int Aim() => Math.Min(goal, parts.Min(search => search.Reach));
    }

    /// <summary>
    /// The part's rota for so many slots: of those at hand, the one that changes the plan's own schedule least.
    /// </summary>
    public Rota RotaOf(PartSearch search, int slots)
    {
        slots = Math.Min(slots, search.Best.Slots);
        var best = search.Best;
        if (closest.GetValueOrDefault(search) is not { Slots: > 0 } near)
        {
            return search.IsOrderFree ? best.Smoothed(best.Shifts.Count > 0 ? best.Shifts[0].Awake : []) : best;
        }

        if (near.Slots >= slots)
        {
            return near;
        }

        // Failing that, at least the first slot stays as it is.
        best = search.IsOrderFree ? best.Smoothed(near.Shifts[0].Awake) : best;
        var sameStart = search.Follow(new Rota([near.Shifts[0] with { Slots = 1 }, .. best.Cut(slots - 1).Shifts]), slots);
        if (sameStart.Slots >= slots)
        {
            return sameStart;
        }

        var stretched = search.Stretch(sameStart, slots, effort: 1) is { } guide ? search.Follow(guide, slots) : null;
        return stretched?.Slots >= slots ? stretched : best;
    }

    private Rota PreviousOf(DutyPart part) => new(Shift.AllOf(Previous!, part.Indices.Select(problem.IdOf)));
}
