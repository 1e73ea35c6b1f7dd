using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Estimating;

/// <summary>Says which assumptions of the formulas do not hold for a site.</summary>
internal static class Assumptions
{
    /// <summary>A field that fills this share of its convex hull counts as convex.</summary>
    private const double Convex = 0.97;

    /// <summary>The ground within one range may stray from a plane by this share of the range, as a root mean square.</summary>
    private const double GentleRelief = 0.1;

    /// <summary>
    /// The shares of sensors over a point may differ by this much across the field, as a coefficient of variation.
    /// </summary>
    private const double EvenSlope = 0.1;

    public static IEnumerable<string> Broken(DropSetting setting)
    {
        var (site, field) = (setting.Site, setting.Field);
        var filled = field.PlanArea / field.Outline.ConvexHull().Area;
        if (filled < Convex)
        {
            yield return $"the field is not convex: it fills {100 * filled:0}% of its convex hull";
        }

        var (relief, spread) = Shape(setting);
        if (relief > GentleRelief && setting.Type.Shape == RangeShape.Sphere)
        {
            var strays = relief * setting.Radius;
            yield return $"the relief is not gentle: within one range the ground strays {strays:0.#} m from a plane";
        }

        if (spread > EvenSlope && (setting.Drop == Drop.Air) == (setting.Type.Shape == RangeShape.Sphere))
        {
            yield return "the slope varies widely, so some parts get more sensors than others, and the formula takes the mean";
        }

        if (site.Terrain is { LineOfSight: true } && !setting.Type.ThroughWalls)
        {
            yield return "the formula ignores line of sight; only --simulate takes it into account";
        }

        if (!setting.Type.ThroughWalls && (!site.Obstacles.IsEmpty || (site.Terrain is null && site.Rooms.Length > 1)))
        {
            yield return "walls and obstacles are ignored, by the simulation too";
        }

        if (site.Terrain is null && site.Rooms.Any(room => !room.Shape.IsFlat))
        {
            yield return "only the floor counts, not the space above it";
        }
    }

    /// <summary>Looks at the ground on a circle of one range around random points.</summary>
    private static (double Relief, double Spread) Shape(DropSetting setting)
    {
        const int Points = 300;
        const int Bearings = 8;
        var (random, radius) = (new Random(1), setting.Radius);
        var zone = new DropZone(setting.Field, setting.Type, radius, random);
        var (strays, cosines) = (new List<double>(), new List<double>());
        for (var i = 0; i < Points; i++)
        {
            var centre = zone.PointOfField(random);
            var slope = zone.SlopeAt(centre.XY, radius / 2) ?? default;
            var cosine = 1 / Math.Sqrt(1 + slope.Dot(slope));
            cosines.Add(cosine);
            strays.AddRange(
                from bearing in Enumerable.Range(0, Bearings).Select(step => Math.Tau * step / Bearings)
                let offset = new Point2(Math.Cos(bearing), Math.Sin(bearing)) * (radius * cosine)
                let height = setting.Field.HeightAt(centre.XY + offset)
                where height is not null
                select (height.Value - centre.Z - slope.Dot(offset)) * cosine / radius);
        }

        var mean = cosines.Average();
        return (RootMeanSquare(strays), RootMeanSquare(cosines.Select(cosine => cosine / mean - 1)));
    }

    private static double RootMeanSquare(IEnumerable<double> values) =>
        Math.Sqrt(values.Select(value => value * value).DefaultIfEmpty().Average());
}
