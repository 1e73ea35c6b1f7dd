using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement.Sliding;

/// <summary>The sensors of a part, the sliders first and then the installed ones, and the knots that tie them together.</summary>
internal sealed class Net
{
    /// <summary>Peaks within this share of the radius of being out of range become knots.</summary>
    public const double Skin = 0.1;

    /// <summary>The work of one cell of the subdivision, without shadows, with some, and more for each.</summary>
    private const long PlainCellWork = 600, ShadedCellWork = 1_200, ShadowWork = 60;

    private readonly Part part;
    private readonly List<Watcher> watchers = [];
    private readonly Dictionary<Watcher, int> numbers = [];

    /// <param name="part">What must be covered.</param>
    /// <param name="sliders">The new sensors.</param>
    /// <param name="scale">The share of their radii that they may use.</param>
    /// <param name="pinned">Further points to cover, which the peaks were seen to miss.</param>
    public Net(Part part, IReadOnlyList<Slider> sliders, double scale, IEnumerable<Hole> pinned)
    {
        this.part = part;
        var scene = part.Task.Scene;
        foreach (var slider in sliders)
        {
            var shrunk = slider.Type with { Range = slider.RangeAt(scale * (1 - Skin)) };
            Add(new Watcher(scene, slider.At, shrunk, slider.Surface.Room), slider.RangeAt(scale), slider.Radius * scale);
        }

        var over = part.Over([.. watchers]);
        foreach (var installed in over.SelectMany(list => list).Where(watcher => !numbers.ContainsKey(watcher)))
        {
            Add(installed, installed.Type.Range, installed.Type.Range);
        }

        var peaks = new List<Peak>();
        for (var i = 0; i < over.Length; i++)
        {
            var zone = part.Zones[i];
            var cells = Peaks.Find(zone, over[i], part.Task.Needs(zone), part.ShortestRadius * scale, peaks);
            var shadows = (long)over[i].Select(watcher => watcher.ViewOf(zone).ShadowCount).DefaultIfEmpty().Average();
            var cellWork = zone.IsInFullView || scene.IsOpenSpace ? PlainCellWork : ShadedCellWork + ShadowWork * shadows;
            Work += (cells + 4 * over[i].Count) * cellWork;
        }

        var pins = pinned.Select(hole => new Peak(hole.Zone, hole.At, default, [], -hole.Needs, IsPlain: false));
        Keep(peaks.Concat(pins).Select(peak => Tie(peak, sliders.Count)).OfType<Knot>());
    }

    public List<Sensor> Sensors { get; } = [];

    /// <summary>The worst first.</summary>
    public List<Knot> Knots { get; } = [];

    public long Work { get; private set; }

    /// <summary>The largest gap; at most 0 when all is covered.</summary>
    public double Worst => Knots.Count == 0 ? -Skin : Knots[0].Gap;

    /// <summary>The sum of the squared gaps, were every radius shorter by the margin.</summary>
    public double Energy(double margin) => Knots.Sum(knot => Math.Pow(Math.Max(0, knot.Gap + margin), 2));

    private void Add(Watcher watcher, double range, double radius)
    {
        numbers[watcher] = watchers.Count;
        watchers.Add(watcher);
        Sensors.Add(new Sensor(watcher.At, range * range, radius, watcher.Type.Shape == RangeShape.Cylinder ? 0 : 1));
    }

    private Knot? Tie(Peak peak, int sliders)
    {
        var sensors = Array.ConvertAll(peak.Watchers, watcher => numbers[watcher]);
        var gap = double.NegativeInfinity;
        if (peak.Ties < 0)
        {
            // Too few are near and in sight: the nearest others must come, from the same room if it has any.
            var others = Enumerable
                .Range(0, watchers.Count)
                .Except(sensors)
                .Select(i => (Number: i, Gap: Sensors[i].GapAt(peak.At) + Detour(watchers[i], peak)))
                .OrderBy(other => other.Gap)
                .Take(-peak.Ties)
                .ToList();
            sensors = [.. sensors, .. others.Select(other => other.Number)];
            gap = others.Count < -peak.Ties ? 1 : others[^1].Gap;
            Work += 40L * watchers.Count;
        }

        foreach (var sensor in sensors)
        {
            gap = Math.Max(gap, Sensors[sensor].GapAt(peak.At));
        }

        // Installed sensors that just manage by themselves cannot be helped, and need not be.
        return gap <= 0 && Array.TrueForAll(sensors, sensor => sensor >= sliders) ? null : Knot.Of(peak, sensors, gap);
    }

    /// <summary>What a shadow adds to a sensor's gap.</summary>
    private static double Detour(Watcher watcher, Peak peak) =>
        watcher.Power(peak.At) > 8 * watcher.Type.Range * watcher.Type.Range || watcher.ViewOf(peak.Zone).Sees(peak.At) ? 0
        : ReferenceEquals(watcher.Room, peak.Zone.Room) ? 0.7
        : 2;

    /// <summary>A fixed knot beside a worse one on the same sensor adds nothing, and would only hold that sensor back.</summary>
    private void Keep(IEnumerable<Knot> knots)
    {
        var kept = new List<Point3>?[Sensors.Count];
        foreach (var knot in knots.OrderByDescending(knot => knot.Gap))
        {
            var owner = knot.Sensors.Length == 0 ? -1 : knot.Sensors.MaxBy(sensor => Sensors[sensor].GapAt(knot.At));
            if (knot.IsFixed
                && owner >= 0
                && kept[owner]?.Exists(point => point.DistanceTo(knot.At) < part.ShortestRadius / 3) == true)
            {
                continue;
            }

            Knots.Add(knot);
            foreach (var sensor in knot.Sensors.Where(sensor =>
                    Sensors[sensor].GapAt(knot.At) >= Math.Min(knot.Gap, Sensors[owner].GapAt(knot.At)) - 1e-4))
            {
                (kept[sensor] ??= []).Add(knot.At);
            }
        }
    }

    /// <summary>A sensor as the springs see it.</summary>
    /// <param name="At">Where it starts.</param>
    /// <param name="SquaredRange">Of the range that it may use.</param>
    /// <param name="Radius">The same on the floor plan.</param>
    /// <param name="VerticalWeight">1 for a sphere, 0 for a cylinder.</param>
    internal readonly record struct Sensor(Point3 At, double SquaredRange, double Radius, double VerticalWeight)
    {
        /// <summary>Near the limit, the distance beyond it on the floor plan as a share of the radius.</summary>
        public double GapOf(Point3 offset) =>
            (offset.X * offset.X + offset.Y * offset.Y + VerticalWeight * offset.Z * offset.Z - SquaredRange)
            / (2 * Radius * Radius);

        public double GapAt(Point3 point) => GapOf(point - At);
    }
}
