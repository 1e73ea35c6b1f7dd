using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Estimating;

internal enum Drop
{
    /// <summary>Evenly over the surface: Zhao's SP3.</summary>
    Ground,

    /// <summary>Evenly over its projection on the plan: Zhao's PP3.</summary>
    Air,
}

/// <summary>
/// The expected covered share by Zhao, Lei, Wu, Liu and Shu. Sensors land on the field or within one range of it, so each
/// covers a given point with the same chance, and the number over that point is binomial.
/// </summary>
/// <param name="Chance">That one sensor covers a given point.</param>
/// <param name="K">The sensors that a point needs.</param>
internal sealed record DropFormula(double Chance, int K)
{
    public const int MostSensors = 1_000_000_000;

    /// <summary><paramref name="mast"/> is the sensors' height above the surface.</summary>
    public static DropFormula For(Field field, SensorType type, double mast, Drop drop)
    {
        var (radius, cosine) = (RadiusOnGround(field, type, mast), field.PlanArea / field.Area);
        var disc = Math.PI * radius * radius;

        // Equations 12 and 15. In the latter each triangle's own terms cancel, which leaves the mean cosine of the slope.
        var chance = type.Shape == RangeShape.Cylinder ? disc / (field.PlanArea + field.Outline.Length * radius + disc)
            : drop == Drop.Ground ? disc / (field.Area + field.Perimeter * radius + disc)
            : disc * cosine / (field.PlanArea + field.Perimeter * radius + disc);
        return new DropFormula(chance, field.K);
    }

    /// <summary>The radius of the disc that a sensor covers on ground of the mean slope.</summary>
    public static double RadiusOnGround(Field field, SensorType type, double mast) => type.Shape == RangeShape.Cylinder
        ? type.Range
        : Math.Sqrt(Math.Max(0, type.Range * type.Range - Math.Pow(mast * field.PlanArea / field.Area, 2)));

    public double Expected(int count)
    {
        var (fewer, logTerm) = (0.0, count * Math.Log(1 - Chance));
        for (var over = 0; over < K && over <= count; over++)
        {
            fewer += Math.Exp(logTerm);
            logTerm += Math.Log((count - over) / (over + 1.0) * Chance / (1 - Chance));
        }

        return count < K ? 0 : Math.Clamp(1 - fewer, 0, 1);
    }

    /// <summary>
    /// The fewest sensors that are expected to cover the share; null if that is over <see cref="MostSensors"/>.
    /// </summary>
    public int? CountFor(double share)
    {
        var (few, enough) = (0, MostSensors);
        while (enough - few > 1)
        {
            var middle = few + (enough - few) / 2;
            (few, enough) = Expected(middle) >= share ? (few, middle) : (middle, enough);
        }

        return Expected(enough) >= share ? enough : null;
    }
}
