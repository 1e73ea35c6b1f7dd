using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Mounts;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement.Sliding;

/// <summary>
/// Looks for cheaper plans by sliding. It starts from lattices, then from the best plan less some sensors, and hops
/// from one near miss to the next. While there is money left, it adds sensors at the worst knots.
/// </summary>
/// <param name="part">What to cover.</param>
/// <param name="lattices">The starts that are this search's to try.</param>
/// <param name="seed">For its random choices.</param>
internal sealed class SlideSearch(Part part, IEnumerable<Slider[]> lattices, int seed) : ISearch
{
    /// <summary>Without a time limit, an attempt is given up once it is this far past its work.</summary>
    private const long MostOverrun = 2 * RowWeighting.WorkPerSecond, OverrunForSensor = RowWeighting.WorkPerSecond / 200;

    private readonly Relaxation relaxation = new(part);
    private readonly Random random = new(seed);
    private readonly IEnumerator<Slider[]> starts = lattices.GetEnumerator();
    private readonly double cheapest = part.Types.Min(type => type.Cost);

    /// <summary>The near miss that hops start from, and how many have failed to better it.</summary>
    private Rest? current;
    private int failures;
    private int attempts;
    private long allowed;

    /// <summary>Whether a surface leaves enough room between its places to slide on.</summary>
    public static bool Suits(Part part) =>
        part.Surfaces.Any(surface => double.IsFinite(surface.Step))
        && part.Surfaces.All(surface => surface.Step <= part.ShortestRadius / 6 || double.IsInfinity(surface.Step));

    public List<Device>? Improve(List<Device> best, long work, SearchLimit limit)
    {
        List<Device>? better = null;

        // An attempt that overran is paid for by the calls that follow.
        allowed = Math.Min(allowed, relaxation.Work) + work;
        while (relaxation.Work < allowed && !limit.IsReached && best.Count > 0)
        {
            var cost = Device.CostOf(best);
            current = current is not null && CoverCosts.IsBelow(Slider.CostOf(current.Sliders), cost) ? current : null;
            var rest = Grown(relaxation.Cover(NextStart(best, cost), limit), cost, limit);
            if (rest.Proven is { } proven)
            {
                (better, best, current, failures) = (proven, proven, null, 0);
            }
            else
            {
                failures = current is null || rest.Energy < 0.98 * current.Energy ? 0 : failures + 1;
                current = current is null || rest.Energy < 1.05 * current.Energy ? rest : current;
            }
        }

        return better;
    }

    /// <summary>Sliders that cost less than the best plan.</summary>
    private List<Slider> NextStart(List<Device> best, double cost)
    {
        if ((attempts++ < 4 || attempts % 2 == 0) && NextLattice(cost) is { } lattice)
        {
            return lattice;
        }

        if (current is not null && failures < 25 + best.Count)
        {
            return Hopped(current, cost);
        }

        (current, failures) = (null, 0);
        var sliders = best.ConvertAll(Slider.Of);
        if (sliders.Count <= 30 && attempts > 8 && random.Next(2) == 0)
        {
            sliders = sliders.ConvertAll(slider => Inserted(RandomPoint(), slider.Type) ?? slider);
        }

        // A large plan has slack for several at once, and those that it has not are put back.
        for (var count = random.Next(1 + sliders.Count / 40); count > 0; count--)
        {
            sliders.RemoveAt(random.Next(sliders.Count));
        }

        return Affordable(sliders, cost);
    }

    private List<Slider>? NextLattice(double cost)
    {
        while (starts.MoveNext())
        {
            if (starts.Current.Length > 0 && CoverCosts.IsBelow(Slider.CostOf(starts.Current), cost))
            {
                return [.. starts.Current.Select(slider => Shaken(slider, 1e-4))];
            }
        }

        return null;
    }

    private List<Slider> Hopped(Rest from, double cost)
    {
        List<Slider> sliders = [.. from.Sliders];
        var worst =
            from.Net.Knots.Count == 0
                ? RandomPoint()
                : from.Net.Knots[(int)(from.Net.Knots.Count * Math.Pow(random.NextDouble(), 4) / 2)].At;
        var move = random.Next(part.Types.Count > 1 ? 4 : 3);
        if (move == 0 || sliders.Count < 2)
        {
            var (reach, strength) = (part.ShortestRadius * (2 + 3 * random.NextDouble()), 0.2 + 0.7 * random.NextDouble());
            return sliders.ConvertAll(slider => slider.At.DistanceTo(worst) < reach ? Shaken(slider, strength) : slider);
        }

        var idle = Idlest(from);
        var type = move == 3 ? part.Types[random.Next(part.Types.Count)] : sliders[idle].Type;
        if (Inserted(move == 3 && random.Next(2) == 0 ? sliders[idle].At : worst, type) is { } moved)
        {
            sliders[idle] = moved;
        }

        return Affordable(sliders, cost);
    }

    /// <summary>Among a few sliders drawn at random, the one whose knots pull least.</summary>
    private int Idlest(Rest rest)
    {
        var strain = new double[rest.Net.Sensors.Count];
        rest.Net.Knots.ForEach(knot => Array.ForEach(knot.Sensors, sensor => strain[sensor] += knot.Gap + Net.Skin));
        return Enumerable
            .Range(0, 1 + random.Next(2 + rest.Sliders.Length / 4))
            .Select(_ => random.Next(rest.Sliders.Length))
            .MinBy(i => strain[i]);
    }

    /// <summary>Drops sliders, or gives them cheaper types, until they cost less than the best plan.</summary>
    private List<Slider> Affordable(List<Slider> sliders, double cost)
    {
        while (sliders.Count > 0 && !CoverCosts.IsBelow(Slider.CostOf(sliders), cost))
        {
            var (index, type) = (random.Next(sliders.Count), part.Types[random.Next(part.Types.Count)]);
            if (type.Cost < sliders[index].Type.Cost)
            {
                sliders[index] = sliders[index] with { Type = type };
            }
            else
            {
                sliders.RemoveAt(index);
            }
        }

        return sliders;
    }

    /// <summary>Adds sensors at the worst knots and relaxes again, for as long as that stays below the cost.</summary>
    private Rest Grown(Rest rest, double cost, SearchLimit limit)
    {
        var mostWork = limit.IsTimed ? long.MaxValue : allowed + MostOverrun + OverrunForSensor * rest.Sliders.Length;
        while (rest.Proven is null && !limit.IsReached && relaxation.Work < mostWork
            && CoverCosts.IsBelow(Slider.CostOf(rest.Sliders) + cheapest, cost))
        {
            List<Slider> sliders = [.. rest.Sliders];
            var (added, spent) = (new List<Point3>(), Slider.CostOf(sliders));
            foreach (var knot in rest.Net.Knots.TakeWhile((knot, i) => i == 0 || (knot.Gap > 0 && knot.Gap > rest.Net.Worst / 3)))
            {
                var types = part.Types.Where(type => CoverCosts.IsBelow(spent + type.Cost, cost)).ToList();
                if (types.Count > 0
                    && added.TrueForAll(point => point.DistanceTo(knot.At) > 6 * part.ShortestRadius)
                    && Inserted(knot.At, types[random.Next(types.Count)]) is { } slider)
                {
                    sliders.Add(slider);
                    added.Add(knot.At);
                    spent += slider.Type.Cost;
                }
            }

            if (added.Count == 0)
            {
                break;
            }

            rest = relaxation.Cover(sliders, limit);
        }

        return rest;
    }

    /// <summary>A slider near the point, on one of the surfaces that see it; null if none is found.</summary>
    private Slider? Inserted(Point3 point, SensorType type)
    {
        var near = part.SurfacesNear(point).Select(surface => Shaken(new Slider(point, surface, type), 0.05)).ToList();
        return near.Count == 0 ? null : near.MinBy(slider => Distance(slider, point) * (1 + random.NextDouble()));
    }

    private static double Distance(Slider slider, Point3 point) =>
        slider.At.DistanceTo(point)
        + (slider.Surface.Room?.Shape.Contains(point, Surface.Millimetre) == false ? slider.Type.Range : 0);

    private Point3 RandomPoint() => part.Zones[random.Next(part.Zones.Count)].RandomPoint(random);

    private Slider Shaken(Slider slider, double strength) =>
        slider.MovedTo(
            slider.At
                + new Point3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5)
                    * (2 * strength * slider.Radius));
}
