using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Documents;

/// <summary>Checks the room that a position names, or finds it where there is no doubt.</summary>
internal sealed class RoomFinder(Site site)
{
    /// <summary>Metres that a position may be outside its room, as on a slanted wall after rounding.</summary>
    private const double Margin = 0.002;

    private readonly Dictionary<string, Room> byId = site.Rooms.DistinctBy(room => room.Id).ToDictionary(room => room.Id);
    private readonly Lazy<BoxTree> tree = new(() => new BoxTree(site.Rooms.Length, index => site.Rooms[index].Shape.Bounds));

    /// <summary>Rooms that could not be read. A position in one must not get an error of its own.</summary>
    public IReadOnlyList<(string? Id, Box Bounds)> Faulty { get; init; } = [];

    public bool Has(string room) => byId.ContainsKey(room);

    /// <summary>The position's room, or what is wrong. <paramref name="saidOutside"/> is an explicit <c>room: null</c>.</summary>
    public (string? Room, string? Fault) Find(Position position, bool saidOutside)
    {
        if (position.Room is { } named)
        {
            return (named, FaultOfNamed(position, named));
        }

        var rooms = RoomsAt(position.At);
        if (rooms.Count > 1)
        {
            var names = string.Join(" and ", rooms.Take(4).Select(room => Spelling.Quote(room.Id)));
            return (null, $"{Describe(position)} touches the rooms {names}; say which it is in with 'room'");
        }

        if (rooms.Count == 1 || site.Rooms.IsEmpty || saidOutside || IsOnOtherPlace(position.At))
        {
            return (rooms.FirstOrDefault()?.Id, null);
        }

        var nearest = site.Rooms.MinBy(room => Distance(room, position.At))!;
        return (null, $"{Describe(position)} is outside every room, {Distance(nearest, position.At):0.###} m from "
            + $"{Spelling.Quote(nearest.Id)}; "
            + "correct its coordinates, or say 'room: null' if it really is outside");
    }

    private static string Describe(Position position) => $"position {Spelling.Quote(position.Id)} at {position.At} m";

    private static double Distance(Room room, Point3 point)
    {
        var across = room.Shape.Footprint.Contains(point.XY) ? 0 : room.Shape.Footprint.DistanceToEdge(point.XY);
        return double.Hypot(across, point.Z - Math.Clamp(point.Z, room.Shape.Floor, room.Shape.Ceiling));
    }

    private string? FaultOfNamed(Position position, string named)
    {
        if (!byId.TryGetValue(named, out var room))
        {
            return Faulty.Any(faulty => faulty.Id == named)
                ? null
                : $"there is no room {Spelling.Quote(named)}{Spelling.Suggestion(named, byId.Keys)}";
        }

        if (room.Shape.Contains(position.At, Margin + 1e-9))
        {
            return null;
        }

        var advice = RoomsAt(position.At) is [var other, ..] ? $"it is in {Spelling.Quote(other.Id)}" : "correct its coordinates";
        return $"{Describe(position)} is {Distance(room, position.At):0.###} m outside its room {Spelling.Quote(named)}; "
            + $"{advice}";
    }

    private List<Room> RoomsAt(Point3 point)
    {
        var near = tree.Value.Touching(Box.Around(point).Grown(Margin)).ConvertAll(index => site.Rooms[index]);
        var rooms = near.FindAll(room => room.Shape.Contains(point, Margin));

        // A point on a ceiling that is also the floor above belongs to the room below.
        var below = rooms.FindAll(room => point.Z > room.Shape.Floor + Margin);
        return below.Count > 0 ? below : rooms;
    }

    private bool IsOnOtherPlace(Point3 point) =>
        Faulty.Any(room => room.Bounds.Grown(Margin).Contains(point))
        || site.Openings.Any(opening => opening.Contains(point, Margin))
        || site.Terrain?.Surface.HeightAt(point.XY) is not null
        || site.Mounts.Any(mount => FlatPolygon.Nearest(mount.Corners.AsSpan(), point).DistanceTo(point) <= Margin);
}
