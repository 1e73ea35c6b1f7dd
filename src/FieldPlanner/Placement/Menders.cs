using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement;

/// <summary>Looks closely for places from which one cell can be covered.</summary>
internal static class Menders
{
    /// <summary>Radii, in separations, of the rings on which two, three, four and six devices just fit.</summary>
    private static readonly double[] TightRings = [0.505, 0.585, 0.715, 1.01, 2.02];

    /// <summary>Radii, in ranges, at which to look for a way past a shadow.</summary>
    private static readonly double[] WideRings = [0.05, 0.15, 0.3, 0.5, 0.7, 0.9];

    /// <summary>
    /// Devices that cover the cell, nearest first. It stops once <paramref name="wanted"/> of them fit together.
    /// </summary>
    public static List<Device> Of(PlacementTask task, IReadOnlyList<Surface> surfaces, Zone zone, Cell cell, int wanted)
    {
        var (point, types) = (cell.Centre, task.UsefulTypes());
        var range = types.Max(type => type.Range);
        var near = surfaces
            .Where(surface =>
                types.Any(type => new Watcher(task.Scene, surface.Bounds.Nearest(point), type, null).Power(point) <= 0.01))
            .ToList();
        var (found, tried) = (new List<Device>(), new HashSet<Place>());
        foreach (var radius in TightRings
                .Select(ring => ring * task.Mounts.Separation)
                .Concat(WideRings.Select(ring => ring * range))
                .Prepend(0))
        {
            var places = near.Where(surface => radius == 0 || double.IsFinite(surface.Step))
                .SelectMany(surface =>
                    Ring(radius == 0 ? point : surface.Project(point), radius, surface).Select(surface.Nearest))
                .OfType<Place>()
                .Where(tried.Add);
            found.AddRange(
                places
                    .SelectMany(place => types.Select(type => new Device(place, type)))
                    .Where(device => device.In(task.Scene).Covers(zone, cell)));
            if (FitTogether(task.Mounts, found, wanted) >= wanted)
            {
                break;
            }
        }

        return found;
    }

    /// <summary>How many of the devices are seen to fit together, up to <paramref name="most"/>.</summary>
    public static int FitTogether(MountRules mounts, IReadOnlyList<Device> devices, int most)
    {
        var count = Fit(mounts, devices, most);
        if (count >= most || count == devices.Count)
        {
            return count;
        }

        // One in the middle may block two at the ends.
        var middle = devices.Aggregate(default(Point3), (sum, device) => sum + device.Place.At * (1.0 / devices.Count));
        return Math.Max(count, Fit(mounts, devices.OrderByDescending(device => device.Place.At.DistanceTo(middle)), most));
    }

    private static int Fit(MountRules mounts, IEnumerable<Device> devices, int most)
    {
        var chosen = new List<Place>();
        foreach (var device in devices.TakeWhile(_ => chosen.Count < most))
        {
            if (!chosen.Exists(place => mounts.TooClose(place, device.Place)))
            {
                chosen.Add(device.Place);
            }
        }

        return chosen.Count;
    }

    private static IEnumerable<Point3> Ring(Point3 centre, double radius, Surface surface)
    {
        if (radius == 0)
        {
            return [centre];
        }

        var level = Enumerable
            .Range(0, 12)
            .Select(i => centre + new Point3(double.CosPi(i / 6.0), double.SinPi(i / 6.0), 0) * radius);
        return surface.Bounds.Size.Z > 0
            ? level.Append(centre + new Point3(0, 0, radius)).Append(centre - new Point3(0, 0, radius))
            : level;
    }
}
