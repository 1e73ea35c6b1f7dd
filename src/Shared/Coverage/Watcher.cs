using System.Runtime.CompilerServices;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Coverage;

/// <summary>A sensor at a place. It works out its shadows when they are first needed, and keeps them.</summary>
internal sealed class Watcher
{
    /// <summary>Metres granted to a range, so that a point exactly at its limit is not lost to rounding.</summary>
    public const double RangeSlack = 1e-9;

    /// <summary>Metres that stand for a cylinder's endless height.</summary>
    private const double Endless = 1e6;

    /// <summary>A view is kept under its zone's index, but targets share these two.</summary>
    private const int TargetsAtHome = -1,
        TargetsElsewhere = -2;

    private readonly Scene scene;
    private readonly double squaredRange;
    private readonly double verticalWeight;

    // Races only repeat work: each field is replaced whole.
    private (int Key, View View)[] views = [];
    private Viewpoint?[]? viewpoints;

    public Watcher(Scene scene, Point3 at, SensorType type, Room? room)
    {
        this.scene = scene;
        (At, Type, Room) = (at, type, room);
        squaredRange = (type.Range + RangeSlack) * (type.Range + RangeSlack);
        verticalWeight = type.Shape == RangeShape.Cylinder ? 0 : 1;
    }

    public Point3 At { get; }

    public SensorType Type { get; }

    public Room? Room { get; }

    /// <summary>A box around all that is in range.</summary>
    public Box Reach =>
        Box.Around(At).Grown(new Point3(Type.Range, Type.Range, verticalWeight == 0 ? Endless : Type.Range)).Grown(RangeSlack);

    /// <summary>Metres by which it may be off its mark: it then has only the view that is common to all such places.</summary>
    private double Play { get; init; }

    /// <summary>A watcher that covers only what this one would from anywhere within the play, which is below its range.</summary>
    public Watcher WithPlay(double play) => new(scene, At, Type with { Range = Type.Range - play }, Room) { Play = play };

    /// <summary>Squared distance less squared range: at most 0 in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Power(Point3 point)
    {
        var offset = point - At;
        return offset.X * offset.X + offset.Y * offset.Y + verticalWeight * offset.Z * offset.Z - squaredRange;
    }

    /// <summary>The plane on which both have the same power. A sphere and a cylinder have none.</summary>
    public Plane? RadicalPlane(Watcher other)
    {
        var apart = other.At - At;
        apart = apart with { Z = apart.Z * verticalWeight };
        if (Type.Shape != other.Type.Shape || apart == default)
        {
            return null;
        }

        return Plane.Through(At + apart * ((other.Power(At) - Power(At)) / (2 * apart.Dot(apart))), apart);
    }

    /// <summary>Whether some point of the box is in range.</summary>
    public bool Reaches(in Box box) => Power(box.Nearest(At)) <= 0;

    /// <summary>Whether all of the cell is in range. Range is convex, so the corners decide.</summary>
    public bool Spans(Cell cell)
    {
        var farLevel = 2 * (At.Z - cell.Bounds.Low.Z) < cell.Height ? cell.Height : 0;
        foreach (var corner in cell.Ring)
        {
            if (Power(corner with { Z = corner.Z + farLevel }) > 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a point of the zone is in range and in sight.</summary>
    public bool Covers(Zone zone, Point3 point) => Power(point) <= 0 && ViewOf(zone).Sees(point);

    /// <summary>True only if all of the cell is covered; it may be false for a covered cell at a shadow's edge.</summary>
    public bool Covers(Zone zone, Cell cell) =>
        cell.IsPoint ? Covers(zone, cell.Ring[0]) : Spans(cell) && ViewOf(zone).Of(cell) == Visibility.Clear;

    public View ViewOf(Zone zone)
    {
        if (Type.ThroughWalls || scene.IsOpenSpace || (zone.IsInFullView && ReferenceEquals(zone.Room, Room)))
        {
            return View.Open;
        }

        if (Room is { Shape.IsFlat: true } && !IsLevelWith(zone.Bounds, Room.Shape.Floor))
        {
            return View.Blind;
        }

        var key =
            zone.Target is null ? zone.Index
            : Room?.Shape.Bounds.Touches(zone.Bounds) == true ? TargetsAtHome
            : TargetsElsewhere;
        foreach (var known in views)
        {
            if (known.Key == key)
            {
                return known.View;
            }
        }

        var view = Look(zone, key == TargetsAtHome);
        views = [.. views, (key, view)];
        return view;
    }

    private static bool IsLevelWith(Box box, double z) => box.Low.Z >= z - Eye.Lift && box.High.Z <= z + Eye.Lift;

    private View Look(Zone zone, bool atHome)
    {
        var room = Room is null ? (int?)null : scene.ZoneOf(Room).Index;
        viewpoints ??= [.. Eyes().Select(at => scene.Surroundings.ViewpointAt(at, Reach.Grown(Play), room))];
        var seen = View.Open;
        foreach (var from in viewpoints)
        {
            seen = seen.And(
                from is null ? View.Blind
                : zone.Room is null ? from.Around(ofGround: zone.Target is null, atHome)
                : from.Into(zone));
        }

        return seen;
    }

    /// <summary>With play, the corners of the square or cube in which it may be.</summary>
    private IEnumerable<Point3> Eyes()
    {
        yield return At;
        var ground = Room is null ? scene.Site.Terrain?.Surface : null;
        var level = ground is not null || Room?.Shape.Ceiling - At.Z <= Surroundings.Fit;
        for (var corner = 0; Play > 0 && corner < (level ? 4 : 8); corner++)
        {
            var moved = At + new Point3(corner % 2 * 2 - 1, corner / 2 % 2 * 2 - 1, level ? 0 : corner / 4 * 2 - 1) * Play;
            yield return moved with
            {
                Z = moved.Z + (ground?.HeightAt(moved.XY) - ground?.HeightAt(At.XY) ?? 0),
            };
        }
    }
}
