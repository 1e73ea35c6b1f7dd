using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;

namespace FieldKit.Planner.Placement.Sliding;

/// <summary>Where some sliders came to rest.</summary>
/// <param name="Sliders">All of them.</param>
/// <param name="Net">Their knots there.</param>
/// <param name="Proven">The plan, if it is proven to cover the part.</param>
internal sealed record Rest(Slider[] Sliders, Net Net, List<Device>? Proven)
{
    /// <summary>Compares two rests that both leave holes: lower is nearer to a plan.</summary>
    public double Energy { get; } = Net.Energy(0.005);
}

/// <summary>Slides sensors until they cover a part: find the knots, let the springs settle, and again.</summary>
internal sealed class Relaxation(Part part)
{
    private const int MostRounds = 80;
    private const long ProofWork = 15_000;

    /// <summary>
    /// The springs aim this share of a radius inside the range: first well inside, to even things out, then barely.
    /// </summary>
    private static readonly double[] Margins = [0.02, 0.005, 0.001];

    /// <summary>The share of a radius that rounding to millimetres, or to the site's lattice, may cost.</summary>
    private readonly double rounding =
        0.7
        * part.Surfaces.Select(surface => surface.Step).Where(double.IsFinite).Append(Surface.Millimetre).Max()
        / part.ShortestRadius;

    public long Work { get; private set; }

    private double Separation => part.Task.Mounts.Separation + (rounding > 0.01 ? rounding * part.ShortestRadius : 0);

    public Rest Cover(IEnumerable<Slider> start, SearchLimit limit)
    {
        Slider[] sliders = [.. start];
        var pinned = new List<Hole>();
        var (stage, idle, refuted, least) = (0, 0, 0, double.PositiveInfinity);
        for (var round = 0; ; round++)
        {
            var net = Weave(sliders, 1 - rounding, pinned);
            var springs = new Springs(net, sliders, Margins[stage], Separation);
            if (net.Worst <= rounding / 2 && springs.Crowding < 1e-6 && Settled(sliders) is { } devices)
            {
                var holes = Holes(devices);
                if (holes.Count == 0)
                {
                    return new Rest(sliders, net, devices);
                }

                pinned.AddRange(holes);
                refuted++;
            }

            var energy = net.Energy(Margins[stage]) + springs.Crowding;
            (least, idle) = energy < 0.96 * least ? (energy, 0) : (least, idle + 1);

            // At rest, springs that are stretched by more than their margin will not be satisfied by a smaller one.
            var hopeless = idle >= 3 && (stage == Margins.Length - 1 || net.Worst > 1.5 * Margins[stage]);
            if (hopeless || round == MostRounds || refuted > 8 || limit.IsReached)
            {
                return new Rest(sliders, net, null);
            }

            (stage, idle, least) = idle >= 3 ? (stage + 1, 0, double.PositiveInfinity) : (stage, idle, least);
            Work += springs.Settle(StepsFor(sliders), stride: net.Worst > 2 * Net.Skin ? 2.5 * Net.Skin : 1.2 * Net.Skin);
        }
    }

    /// <summary>The same devices, moved to where they leave the most range to spare; null if that is no better.</summary>
    public List<Device>? Loosen(List<Device> devices, SearchLimit limit)
    {
        Slider[] sliders = [.. devices.Select(Slider.Of)];
        var improving = new Stack<Slider[]>();
        var (scale, least, margin) = (1.0, double.PositiveInfinity, 0.9 * Net.Skin);
        for (var round = 0; round < MostRounds / 2 && margin > Margins[1] && scale > 0.02 && !limit.IsReached; round++)
        {
            var net = Weave(sliders, scale, []);
            var springs = new Springs(net, sliders, margin, Separation);
            scale = Math.Min(1, scale * (net.Knots.Count == 0 ? 0.8 : Math.Sqrt(1 + 2 * net.Worst)));
            if (net.Knots.Count > 0 && net.Worst < 2 * Net.Skin)
            {
                margin *= scale < 0.998 * least ? 1 : 0.6;
                if (scale < least && springs.Crowding < 1e-6)
                {
                    least = scale;
                    improving.Push([.. sliders]);
                }
            }

            Work += springs.Settle(StepsFor(sliders), stride: 2 * Net.Skin);
        }

        return improving.Take(4).Select(Settled).FirstOrDefault(moved => moved is not null && Holes(moved).Count == 0);
    }

    private static int StepsFor(Slider[] sliders) => (int)Math.Min(150, 16 + 6 * Math.Sqrt(sliders.Length));

    private Net Weave(Slider[] sliders, double scale, List<Hole> pinned)
    {
        var net = new Net(part, sliders, scale, pinned);
        Work += net.Work + 10_000;
        return net;
    }

    private List<Hole> Holes(List<Device> devices)
    {
        Work += ProofWork * devices.Count + 300L * part.Zones.Sum(zone => zone.PatchCount);
        return [.. part.Holes(devices, most: 20 + devices.Count)];
    }

    /// <summary>The sliders on places that the rules allow; null if one has none.</summary>
    private List<Device>? Settled(Slider[] sliders)
    {
        List<Place> places = [.. sliders.Select(slider => slider.Surface.Nearest(slider.At)).OfType<Place>()];
        return places.Count < sliders.Length || part.Task.Mounts.Clashes(places).Any()
            ? null
            : [.. places.Zip(sliders, (place, slider) => new Device(place, slider.Type))];
    }
}
