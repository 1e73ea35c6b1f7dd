using System.Collections.Immutable;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Drawing;

/// <summary>What one map shows: a storey, the terrain, or all of a site that has neither.</summary>
internal sealed record Level(string Name)
{
    public ImmutableArray<Room> Rooms { get; init; } = [];

    public ImmutableArray<Prism> Openings { get; init; } = [];

    public ImmutableArray<Prism> Obstacles { get; init; } = [];

    public ImmutableArray<Prism> KeepOut { get; init; } = [];

    public ImmutableArray<Target> Targets { get; init; } = [];

    public ImmutableArray<Mount> Mounts { get; init; } = [];

    public ImmutableArray<Position> Positions { get; init; } = [];

    public ImmutableArray<Point3> Gateways { get; init; } = [];

    public SiteTerrain? Terrain { get; init; }

    public IEnumerable<string> ZoneIds => Rooms.Select(room => room.Id)
        .Concat(Targets.Select(target => target.Id))
        .Concat(Terrain is null ? [] : [SiteTerrain.ZoneId]);

    public Box Bounds()
    {
        var ground = Terrain?.Surface;
        Point3[] points =
        [
            .. Rooms.SelectMany(room => new[] { room.Shape.Bounds.Low, room.Shape.Bounds.High }),
            .. Targets.SelectMany(target => target.Corners),
            .. Mounts.SelectMany(mount => mount.Corners),
            .. Positions.Select(position => position.At),
            .. Gateways,
            .. ground is null ? [] : new[] { ground.Origin.At(0), ground.Centre(ground.Columns - 1, ground.Rows - 1).XY.At(0) },
        ];
        return points.Length == 0 ? default : Box.Around(points);
    }

    /// <summary>One of its rooms alone, for a map at a larger scale.</summary>
    public Level Only(Room room) => new(room.Name ?? room.Id)
    {
        Rooms = [room],
        Openings = [.. Openings.Where(opening => opening.Bounds.Touches(room.Shape.Bounds))],
        Obstacles = [.. Obstacles.Where(obstacle => obstacle.Bounds.Touches(room.Shape.Bounds))],
        KeepOut = [.. KeepOut.Where(area => area.Bounds.Touches(room.Shape.Bounds))],
        Positions = [.. Positions.Where(position => position.Room == room.Id)],
    };
}
