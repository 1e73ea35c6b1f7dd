using System.Collections.Concurrent;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Sight;

/// <summary>All that blocks sight on a site.</summary>
internal sealed class Surroundings(Site site)
{
    /// <summary>Metres by which a position may miss the room that it is in.</summary>
    public const double Fit = 0.002;

    /// <summary>Metres by which a position may be sunk into the terrain.</summary>
    public const double GroundFit = 0.05;

    private readonly ConcurrentDictionary<double, Enclosure> flatLevels = [];

    private readonly Enclosure volumes = new(
        site.Rooms.Select((room, index) => (index, room.Shape)).Where(room => !room.Shape.IsFlat), site.Openings, site.Obstacles);

    public List<Prism> ObstaclesNear(Box box) => volumes.ObstaclesNear(box);

    /// <summary>
    /// Whether sight from the room is followed in full. Flat and overlapping rooms may see more through openings.
    /// </summary>
    public bool IsExactFrom(int room) => site.Openings.IsEmpty || volumes.Room(room) is { Overlaps: false };

    /// <summary>The rooms that a sensor in this one might see into, itself first.</summary>
    public IEnumerable<int> RoomsInSightOf(int room, Box reach)
    {
        var shape = site.Rooms[room].Shape;
        var enclosure = shape.IsFlat ? flatLevels.GetOrAdd(shape.Floor, FlatLevel) : volumes;
        return enclosure.Room(room)!.Reachable(reach).Select(space => space.Room).OfType<int>();
    }

    /// <summary>Null where a sensor would see nothing: buried, or outside every room of a site that has rooms.</summary>
    /// <param name="at">The sensor.</param>
    /// <param name="reach">A box around all that is in its range.</param>
    /// <param name="room">Its room's place in the site's list, if it has one.</param>
    public Viewpoint? ViewpointAt(Point3 at, Box reach, int? room)
    {
        var shape = room is { } index ? site.Rooms[index].Shape : null;
        var enclosure = shape is { IsFlat: true } ? flatLevels.GetOrAdd(shape.Floor, FlatLevel) : volumes;
        var home = room is null ? enclosure.OpeningAt(at, Fit) : enclosure.Room(room.Value);
        if (home is null && !site.Rooms.IsEmpty)
        {
            return null;
        }

        home = site.Rooms.IsEmpty ? null : home;
        at = shape is { IsFlat: true } ? at with { Z = shape.Floor } : at;
        var ground = site.Terrain is { LineOfSight: true } terrain && home is null ? terrain.Surface : null;
        if (ground?.HeightAt(at.XY) is { } height)
        {
            if (at.Z < height - GroundFit)
            {
                return null;
            }

            at = at with { Z = Math.Max(at.Z, height + Eye.Lift) };
        }

        return Eye.Find(at, home?.Shape, enclosure.ObstaclesNear(Box.Around(at).Grown(2 * Fit))) is { } eye
            ? new Viewpoint(eye, reach.Grown(2 * Fit), enclosure, home, ground)
            : null;
    }

    /// <summary>Sight in a flat region stays in its plane, so all that meets the plane can be given any thickness.</summary>
    private Enclosure FlatLevel(double z)
    {
        bool Meets(Prism shape) => shape.Floor <= z && z <= shape.Ceiling;
        Prism Thickened(Prism shape) => new(shape.Footprint, z - 1, z + 1);

        var rooms = site.Rooms.Select((room, index) => (index, room.Shape)).Where(room => room.Shape.IsFlat && Meets(room.Shape));
        return new Enclosure(
            rooms.Select(room => (room.index, Thickened(room.Shape))),
            site.Openings.Where(Meets).Select(Thickened),
            site.Obstacles.Where(Meets).Select(Thickened));
    }
}
