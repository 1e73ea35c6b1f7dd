using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement;

/// <summary>Zones that lack sensors and the surfaces that serve them, which can be planned apart from the rest.</summary>
internal sealed class Part
{
    private readonly Dictionary<Zone, List<Watcher>> installed;
    private readonly BoxTree zoneTree;
    private readonly BoxTree surfaceTree;

    /// <param name="task">The whole task.</param>
    /// <param name="zones">Each with the installed sensors that see it.</param>
    /// <param name="surfaces">Where its devices may go.</param>
    public Part(PlacementTask task, IEnumerable<(Zone Zone, List<Watcher> Installed)> zones, IReadOnlyList<Surface> surfaces)
    {
        (Task, Surfaces) = (task, surfaces);
        installed = zones.ToDictionary();
        Zones = [.. installed.Keys.OrderBy(zone => zone.Index)];
        Types = task.UsefulTypes();
        zoneTree = new BoxTree(Zones.Count, i => Zones[i].Bounds);
        surfaceTree = new BoxTree(surfaces.Count, i => surfaces[i].Bounds);
        LongestRange = Types.Max(type => type.Range);
        ShortestRadius = Types.Min(type => surfaces.Select(surface => RadiusOf(type, surface)).DefaultIfEmpty(type.Range).Max());
    }

    public PlacementTask Task { get; }

    public IReadOnlyList<Zone> Zones { get; }

    public IReadOnlyList<Surface> Surfaces { get; }

    public IReadOnlyList<SensorType> Types { get; }

    public double LongestRange { get; }

    /// <summary>The scale of the problem: the radius on the floor plan of the type that covers least.</summary>
    public double ShortestRadius { get; }

    /// <summary>
    /// Whether a room is so high that it takes several layers of sensors, and its worst points lie between them.
    /// </summary>
    public bool IsDeep =>
        Types.All(type => type.Shape == RangeShape.Sphere) && Zones.Any(zone => zone.Room?.Shape.Height > 1.8 * LongestRange);

    public bool HasInstalled => installed.Values.Any(watchers => watchers.Count > 0);

    /// <summary>How far a sensor on the surface is, at best, from the farthest height that it must cover.</summary>
    public static double DropOf(SensorType type, Surface surface) =>
        type.Shape == RangeShape.Cylinder
            ? 0
            : surface switch
            {
                GroundSurface ground => ground.MastHeight,
                { Room.Shape: { } room } => Math.Max(room.Height / 2, surface.Bounds.Low.Z - room.Floor),
                _ => 0,
            };

    /// <summary>About how far on the floor plan a sensor on the surface covers. It sets scales and proves nothing.</summary>
    public static double RadiusOf(SensorType type, Surface surface)
    {
        var drop = DropOf(type, surface) / type.Range;
        return type.Range * (drop >= 1 ? 0.7 : Math.Max(0.1, Math.Sqrt(1 - drop * drop)));
    }

    public List<Watcher> InstalledOver(Zone zone) => installed[zone];

    /// <summary>How many more sensors the cell needs.</summary>
    public int Lacks(Zone zone, Cell cell) => Task.Needs(zone) - installed[zone].Count(watcher => watcher.Covers(zone, cell));

    /// <summary>The surfaces from which the longest range might reach the point.</summary>
    public List<Surface> SurfacesNear(Point3 point) =>
        surfaceTree.Touching(Task.ReachOf(Box.Around(point))).ConvertAll(i => Surfaces[i]);

    /// <summary>For each zone in order, its installed sensors and those of the watchers that are near it.</summary>
    public List<Watcher>[] Over(IEnumerable<Watcher> watchers, Func<Watcher, Watcher>? ofInstalled = null)
    {
        var over = Zones
            .Select(zone =>
                ofInstalled is null ? [.. installed[zone]] : installed[zone].ConvertAll(watcher => ofInstalled(watcher)))
            .ToArray();
        var near = new List<int>();
        foreach (var watcher in watchers)
        {
            near.Clear();
            zoneTree.Collect(watcher.Reach.Grown(watcher.Type.Range / 4), near);
            near.ForEach(zone => over[zone].Add(watcher));
        }

        return over;
    }

    /// <summary>Up to <paramref name="most"/> witnesses for each zone.</summary>
    public IEnumerable<Hole> Holes(IEnumerable<Device> devices, int most)
    {
        var over = Over(devices.Select(device => device.In(Task.Scene)));
        return Zones.SelectMany((zone, i) => Proof.Holes(zone, over[i], Task.Needs(zone), most));
    }

    public bool IsCoveredBy(IEnumerable<Device> devices) => !Holes(devices, most: 1).Any();

    public static bool IsOnFloor(Zone zone, Cell cell) => cell.Bounds.Low.Z <= zone.Bounds.Low.Z + Surface.Millimetre;

    /// <summary>Whether it is a room in which no point is harder to reach than the floor below it, shadows aside.</summary>
    public bool IsFloorHardest(Zone zone) =>
        zone.Room is not null
        && (
            Types.All(type => type.Shape == RangeShape.Cylinder)
            || SurfacesIn(zone).All(surface => surface.Bounds.Low.Z >= zone.Bounds.Centre.Z));

    /// <summary>Points of a zone to start from.</summary>
    public IEnumerable<Cell> SamplesOf(Zone zone, double spacing) =>
        IsFloorHardest(zone) ? zone.Samples(spacing).Where(cell => IsOnFloor(zone, cell)) : zone.Samples(spacing);

    /// <summary>One of its rooms with only that room's own surfaces, as if its openings were shut.</summary>
    public Part Alone(Zone room) => new(Task, [(room, installed[room])], SurfacesIn(room));

    private List<Surface> SurfacesIn(Zone room) =>
        [
            .. surfaceTree
                .Touching(room.Bounds.Grown(0.01))
                .Select(i => Surfaces[i])
                .Where(surface => ReferenceEquals(surface.Room, room.Room)),
        ];
}
