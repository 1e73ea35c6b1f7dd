using FieldKit.Shared.Coverage;

namespace FieldKit.Planner.Checking;

/// <summary>Weighs zones against each other: by size within a kind, and each kind by its number of zones.</summary>
internal static class ZoneShares
{
    /// <summary>In the order of the zones; they add up to 1.</summary>
    public static List<double> Of(IReadOnlyList<Zone> zones)
    {
        var kinds = zones
            .GroupBy(KindOf)
            .ToDictionary(kind => kind.Key, kind => (Count: kind.Count(), Measure: kind.Sum(zone => zone.Measure)));
        return
        [
            .. zones.Select(zone =>
                kinds[KindOf(zone)] is var kind && kind.Measure > 0
                    ? zone.Measure / kind.Measure * kind.Count / zones.Count
                    : 1.0 / zones.Count),
        ];
    }

    /// <summary>The dimensions of its measure.</summary>
    private static int KindOf(Zone zone) =>
        zone.Room is { Shape.IsFlat: false } ? 3
        : zone.Target is { IsPoint: true } ? 0
        : 2;
}
