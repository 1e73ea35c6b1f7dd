using System.Collections.Immutable;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Coverage;

/// <summary>A site's geometry, prepared for the proof. It ignores the positions, and any thread may use it.</summary>
internal sealed class Scene
{
    private readonly Dictionary<string, Zone> byId = [];
    private readonly BoxTree tree;

    public Scene(Site site)
    {
        Site = site;
        Surroundings = new Surroundings(site);
        IsOpenSpace = site.Rooms.IsEmpty && site.Obstacles.IsEmpty && site.Terrain is not { LineOfSight: true };
        var zones = new List<Zone>();
        foreach (var room in site.Rooms)
        {
            zones.Add(new RoomZone(zones.Count, room, site.K, Surroundings.ObstaclesNear(room.Shape.Bounds)));
        }

        foreach (var target in site.Targets)
        {
            zones.Add(new TargetZone(zones.Count, target, site.K));
        }

        if (site.Terrain is { } terrain)
        {
            zones.Add(new TerrainZone(zones.Count, terrain.Surface, site.K, Surroundings));
        }

        Zones = [.. zones];
        zones.ForEach(zone => byId[zone.Id] = zone);
        tree = new BoxTree(zones.Count, index => zones[index].Bounds);
    }

    public Site Site { get; }

    /// <summary>The rooms, then the targets, then the terrain.</summary>
    public ImmutableArray<Zone> Zones { get; }

    public Surroundings Surroundings { get; }

    /// <summary>Whether nothing at all blocks sight.</summary>
    public bool IsOpenSpace { get; }

    public Zone? FindZone(string id) => byId.GetValueOrDefault(id);

    public Zone ZoneOf(Room room) => byId[room.Id];

    /// <summary>The zones whose boxes touch this one, in their order.</summary>
    public List<Zone> ZonesNear(Box box) => tree.Touching(box).ConvertAll(index => Zones[index]);

    /// <summary>The zones that hold the point: several on a shared wall or floor, none inside an obstacle.</summary>
    public List<Zone> ZonesAt(Point3 point) =>
        ZonesNear(Box.Around(point).Grown(TerrainZone.HeadHeight)).FindAll(zone => zone.Contains(point));

    /// <summary>The rooms within the margin of the point; one whose ceiling it is on comes before the one above.</summary>
    public List<Room> RoomsAt(Point3 point, double margin = Surroundings.Fit) =>
        [
            .. ZonesNear(Box.Around(point).Grown(Math.Max(0, margin)))
                .Select(zone => zone.Room)
                .OfType<Room>()
                .Where(room => room.Shape.Contains(point, margin))
                .OrderBy(room => point.Z <= room.Shape.Floor + margin && !room.Shape.IsFlat),
        ];

    public Watcher Place(Position position) =>
        Place(position.At, Site.TypeOf(position), position.Room is null ? null : FindZone(position.Room)?.Room);

    /// <summary>With no room given, the point decides. A sensor outside the room that it names has none.</summary>
    public Watcher Place(Point3 at, SensorType type, Room? room)
    {
        room = room is null
            ? Site.Rooms.IsEmpty
                ? null
                : RoomsAt(at).FirstOrDefault()
            : ZoneOf(room).Room;
        return new Watcher(
            this,
            at,
            type,
            room is not null && room.Shape.Contains(at, Surroundings.Fit + Eye.Lift) ? room : null);
    }

    /// <summary>The sensors among the positions that have not failed.</summary>
    public List<Watcher> PlaceWorking(IEnumerable<Position> positions) =>
        [.. positions.Where(position => position is { Role: Role.Sensor, Failed: false }).Select(Place)];

    /// <summary>Every zone of which the watcher covers a point, and perhaps a few that it only nearly does.</summary>
    public List<Zone> ZonesSeenBy(Watcher watcher) => ZonesNear(watcher.Reach).FindAll(zone => zone.MayBeSeenBy(watcher));

    /// <summary>For each zone, in order, those of the watchers that may see it.</summary>
    public List<Watcher>[] WatchersByZone(IEnumerable<Watcher> watchers)
    {
        var lists = Zones.Select(_ => new List<Watcher>()).ToArray();
        foreach (var watcher in watchers)
        {
            ZonesSeenBy(watcher).ForEach(zone => lists[zone.Index].Add(watcher));
        }

        return lists;
    }
}
