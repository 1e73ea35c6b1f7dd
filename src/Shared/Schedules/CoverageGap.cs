namespace FieldKit.Shared.Schedules;

/// <summary>So many slots in which just these zones are below k.</summary>
internal sealed record CoverageGap(List<int> Zones, int Slots)
{
    /// <summary>The question is NP-hard; a schedule that cannot be shown valid in so many steps is refused.</summary>
    private const int MostSteps = 10_000;

    /// <summary>
    /// Whether some <paramref name="mayLack"/> zones can be set aside so that the rest have k together in enough slots.
    /// </summary>
    public static bool Leave(List<CoverageGap> gaps, int slots, int mayLack)
    {
        var open = new Stack<(List<CoverageGap> Gaps, int MayLack)>([(gaps, mayLack)]);
        for (var step = 0; step < MostSteps && open.TryPop(out var choice); step++)
        {
            var usable = choice.Gaps.FindAll(gap => gap.Zones.Count <= choice.MayLack);
            var lacking = usable.SelectMany(gap => gap.Zones, (gap, zone) => KeyValuePair.Create(zone, gap.Slots))
                .AggregateBy(lack => lack.Key, 0, (sum, lack) => sum + lack.Value)
                .ToList();
            if (choice.MayLack < 0 || usable.Sum(gap => gap.Slots) < slots)
            {
                continue;
            }

            if (lacking.Count <= choice.MayLack || usable.Where(gap => gap.Zones.Count == 0).Sum(gap => gap.Slots) >= slots)
            {
                return true;
            }

            // Either the worst zone is among those kept, and its slots are lost, or it is set aside. The latter is tried first.
            var worst = lacking.MaxBy(lack => lack.Value).Key;
            open.Push((usable.FindAll(gap => !gap.Zones.Contains(worst)), choice.MayLack));
            open.Push(
                (usable.ConvertAll(gap => gap with { Zones = gap.Zones.FindAll(zone => zone != worst) }), choice.MayLack - 1));
        }

        return false;
    }
}
