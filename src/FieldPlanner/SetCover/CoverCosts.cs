namespace FieldKit.Planner.SetCover;

/// <summary>Compares and rounds sums of costs, which carry floating-point error.</summary>
internal static class CoverCosts
{
    /// <summary>Costs closer than this share are equal.</summary>
    public const double Tolerance = 1e-9;

    private const double LargestExact = 1e12;

    public static bool IsBelow(double cost, double other) => cost < other * (1 - Tolerance);

    /// <summary>The largest amount, of at most six decimals, that divides every cost; 0 if there is none.</summary>
    public static double Unit(ReadOnlySpan<double> costs)
    {
        var divisor = 0L;
        foreach (var cost in costs)
        {
            var millionths = Math.Round(cost * 1e6);
            if (cost > LargestExact || Math.Abs((cost * 1e6) - millionths) > 1e-13 * millionths)
            {
                return 0;
            }

            for (var rest = (long)millionths; rest != 0;)
            {
                (divisor, rest) = (rest, divisor % rest);
            }
        }

        return divisor / 1e6;
    }

    /// <summary>Raises a lower bound to the next multiple of the costs' <see cref="Unit"/>.</summary>
    public static double RoundUp(double bound, double unit)
    {
        var safe = Math.Max(0, bound);
        return unit > 0 && double.IsFinite(safe)
            ? Math.Max(0, Math.Round(Math.Ceiling((safe / unit * (1 - Tolerance)) - 1e-7) * unit, 6))
            : safe;
    }
}
