using System.Collections.Immutable;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Drawing;

/// <summary>Divides a site into levels, lowest first, so that each zone and position is on exactly one.</summary>
internal static class Levels
{
    /// <summary>Rooms that name no level share one when their floors are less than this many metres apart.</summary>
    private const double LeastStorey = 1.5;

    private const double WallThickness = 0.3;

    public static ImmutableArray<Level> Of(Site site)
    {
        var levels = Storeys(site.Rooms).OrderBy(level => level.Rooms.Min(room => room.Shape.Floor)).ToList();
        if (site.Terrain is not null || levels.Count == 0)
        {
            levels.Add(new Level(site.Terrain is null ? "Site" : "Terrain") { Terrain = site.Terrain });
        }

        var levelOfRoom = levels.SelectMany((level, index) => level.Rooms.Select(room => (room.Id, index))).ToDictionary();
        var positions = site.Positions.ToLookup(position =>
            position.Room is { } room && levelOfRoom.TryGetValue(room, out var index) ? index : IndexAt(levels, position.At));
        var targets = site.Targets.ToLookup(target => IndexAt(levels, Box.Around([.. target.Corners]).Centre));
        var mounts = site.Mounts.ToLookup(mount => IndexAt(levels, Box.Around([.. mount.Corners]).Centre));
        var gateways = (site.Radio?.Gateways ?? []).ToLookup(gateway => IndexAt(levels, gateway));
        return
        [
            .. levels.Select((level, index) => level with
            {
                Openings = Within(level, site.Openings),
                Obstacles = Within(level, site.Obstacles),
                KeepOut = Within(level, site.KeepOut),
                Targets = [.. targets[index]],
                Mounts = [.. mounts[index]],
                Positions = [.. positions[index]],
                Gateways = [.. gateways[index]],
            }),
        ];
    }

    private static IEnumerable<Level> Storeys(ImmutableArray<Room> rooms)
    {
        var named = rooms.Where(room => room.Level is not null).GroupBy(room => room.Level!).ToList();
        var unnamed = new List<List<Room>>();
        foreach (var room in rooms.Where(room => room.Level is null).OrderBy(room => room.Shape.Floor))
        {
            if (unnamed.Count == 0 || room.Shape.Floor - unnamed[^1][0].Shape.Floor >= LeastStorey)
            {
                unnamed.Add([]);
            }

            unnamed[^1].Add(room);
        }

        string NameByHeight(Room lowest) => named.Count + unnamed.Count == 1
            ? "Floor plan"
            : FormattableString.Invariant($"Level at {lowest.Shape.Floor:0.#} m");
        return named.Select(group => new Level(Title(group.Key)) { Rooms = [.. group] })
            .Concat(unnamed.Select(group => new Level(NameByHeight(group[0])) { Rooms = [.. group] }));
    }

    /// <summary>A bare "2" says little as a heading.</summary>
    private static string Title(string level) => level.Any(char.IsLetter) ? level : $"Level {level}";

    /// <summary>The level of a room around the point; outside them all, the terrain or the level of the nearest room.</summary>
    private static int IndexAt(List<Level> levels, Point3 point)
    {
        if (levels.Count == 1)
        {
            return 0;
        }

        var inside = levels.FindIndex(level => level.Rooms.Any(room => room.Shape.Contains(point)));
        if (inside >= 0 || levels[^1].Terrain is not null)
        {
            return inside >= 0 ? inside : levels.Count - 1;
        }

        return Enumerable.Range(0, levels.Count)
            .MinBy(index => levels[index].Rooms.Min(room => room.Shape.Bounds.Nearest(point).DistanceTo(point)));
    }

    private static ImmutableArray<Prism> Within(Level level, ImmutableArray<Prism> shapes)
    {
        // A shape that only stands on a room's ceiling belongs to the storey above.
        static bool Reaches(Prism shape, Prism room) =>
            shape.Bounds.Grown(new Point3(WallThickness, WallThickness, room.IsFlat ? 0 : -0.01)).Touches(room.Bounds);
        return level.Rooms.IsEmpty ? shapes : [.. shapes.Where(shape => level.Rooms.Any(room => Reaches(shape, room.Shape)))];
    }
}
