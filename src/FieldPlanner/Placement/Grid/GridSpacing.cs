using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Grid;

/// <summary>Chooses how far apart to sample the places of a part.</summary>
internal static class GridSpacing
{
    private const double MostColumns = 50_000;

    /// <summary>Columns over one point: a step of the search costs about its square.</summary>
    private const double MostInRange = 500,
        MostInRangeOnLattice = 3_000;

    public static double Of(Part part)
    {
        var sampled = part.Surfaces.Where(surface => double.IsFinite(surface.Step)).ToList();
        if (sampled.Count == 0)
        {
            return part.ShortestRadius;
        }

        // About how many ranges it takes to span the surfaces.
        var ranges = sampled
            .GroupBy(surface => surface.Room?.Id)
            .Sum(room =>
                Spans(room.Select(surface => surface.Bounds).Aggregate((all, next) => all.Union(next)).Size, part.LongestRange));
        double Columns(double spacing) => part.Types.Count * sampled.Sum(surface => surface.CountAt(spacing));

        var step = sampled.Min(surface => surface.Step);
        if (step > 0 && Columns(step) <= 2 * MostColumns && Columns(step) <= MostInRangeOnLattice * ranges)
        {
            return step;
        }

        var spacing = Math.Min(part.ShortestRadius / 8, sampled.Max(surface => surface.Bounds.Size.Length) / 12);
        spacing = Math.Max(spacing, Math.Max(step, 0.01));
        while (spacing < part.ShortestRadius / 2 && Columns(spacing) > Math.Min(MostColumns, MostInRange * ranges))
        {
            spacing *= 1.1;
        }

        return spacing;
    }

    private static double Spans(Point3 size, double range) =>
        Math.Max(1, size.X / (1.8 * range)) * Math.Max(1, size.Y / (1.8 * range)) * Math.Max(1, size.Z / (1.8 * range));
}
