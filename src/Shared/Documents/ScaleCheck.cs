using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Documents;

/// <summary>
/// Catches a site whose lengths are evidently in another unit, or whose range is so small that the work would explode.
/// </summary>
internal static class ScaleCheck
{
    public static void Run(Site site, Entry top)
    {
        if (WrongUnit(site, unitStated: top["units"].Exists) is { } cause)
        {
            (top["units"].Exists ? top["units"] : top["rooms"]).Fail(cause);
            return;
        }

        foreach (var type in site.Sensors)
        {
            var needed = FewestSensors(site, type);
            if (needed > SiteLimits.Positions)
            {
                var entry = top["sensors"].Items().First(item => item["id"].Node.Text == type.Id);
                entry["range"].Fail($"at a range of {type.Range} m the site needs over {Math.Min(needed, 1e15):N0} sensors of "
                    + $"type {Spelling.Quote(type.Id)}, "
                    + $"and the limit is {SiteLimits.Positions:N0}; check 'units', which applies to ranges too, "
                    + "or split the site");
            }
        }

        var floors = site.Rooms.Sum(room => room.Shape.Footprint.Area) + GroundArea(site);
        if (site.Radio is { Range: var reach } && floors / (Math.PI * reach * reach) > SiteLimits.Positions)
        {
            top["radio"]["range"].Fail($"at a radio range of {reach} m it takes more than the limit of {SiteLimits.Positions:N0} "
                + "relays to reach all of the site; check 'units', which applies to ranges too");
        }
    }

    private static string? WrongUnit(Site site, bool unitStated)
    {
        var rooms = site.Rooms.Select(room => room.Shape).Where(shape => !shape.IsFlat).ToArray();
        if (rooms.Length == 0 || site.Sensors.IsEmpty)
        {
            return null;
        }

        var height = Median(rooms.Select(shape => shape.Height));
        var width = Median(rooms.Select(shape => Math.Sqrt(shape.Footprint.Area)));
        var range = site.Sensors.Max(type => type.Range);
        const string Everywhere = "which applies to every length, ranges too";
        return height switch
        {
            > 1500 =>
                $"a typical room is {height} m high, so the site is evidently in millimetres; say 'units: mm', {Everywhere}",
            > 200 and < 700 when !unitStated =>
                $"a typical room is {height} m high; if the site is in centimetres say 'units: cm', {Everywhere}, "
                    + "or else 'units: m'",
            < 20 when width > 1500 && width > 250 * range =>
                $"a typical room is {width:0} m across and {height} m high, so its outline is evidently in millimetres; "
                    + "give every length in one unit",
            < 0.05 when width < 0.1 && unitStated =>
                $"a typical room is {height} m high and {width:0.###} m across; check 'units', {Everywhere}",
            _ => null,
        };
    }

    /// <summary>What there is to cover, divided by the most that one sensor can.</summary>
    private static double FewestSensors(Site site, SensorType type)
    {
        double Layers(int? own) => (own ?? site.K) is > 0 and var k ? k + site.Spare : 0;
        var disc = Math.PI * type.Range * type.Range;

        // From the ceiling alone a tall room cannot be filled, however many sensors there are.
        var stacked = type.Shape == RangeShape.Sphere && site.Mounting.Surfaces.HasFlag(Surfaces.Anywhere);
        double Tiers(Prism shape) => stacked ? Math.Max(1, shape.Height / (4 * type.Range / 3)) : 1;
        double Discs(double area, double length) => Math.Max(area / disc, length / (3 * type.Range));

        var rooms = site.Rooms.Sum(
            room => Layers(room.K) * Discs(room.Shape.Footprint.Area, room.Shape.Bounds.Size.XY.Length) * Tiers(room.Shape));
        var targets = site.Targets.Sum(
            target => Layers(target.K) * Discs(Area(target), target.Corners.Max(target.Corners[0].DistanceTo)));
        return rooms + targets + Layers(null) * GroundArea(site) / disc;
    }

    private static double GroundArea(Site site) =>
        site.Terrain?.Surface is { } grid ? grid.Heights.Count(double.IsFinite) * grid.Spacing.X * grid.Spacing.Y : 0;

    private static double Area(Target target) => Enumerable.Range(2, Math.Max(0, target.Corners.Length - 2))
        .Sum(i => (target.Corners[i - 1] - target.Corners[0]).Cross(target.Corners[i] - target.Corners[0]).Length / 2);

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return Math.Round(sorted[sorted.Length / 2], 6);
    }
}
