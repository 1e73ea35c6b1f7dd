using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.InteropServices;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;

namespace FieldKit.Shared.Documents;

/// <summary>A site as a document in metres that is complete in itself. What has its default value is mostly left out.</summary>
internal static class SiteWriter
{
    public static Node ToTree(Site site) => Node.Map(
        ("fieldkit", Site.FormatVersion),
        ("name", site.Name),
        ("units", "m"),
        ("origin", site.Origin is { } origin ? Of(origin) : default),
        ("coverage", Node.Map(("k", site.K), ("spare", site.Spare))),
        ("sensors", ListOf(site.Sensors, Of)),
        ("mounting", Of(site.Mounting)),
        ("rooms", UnlessEmpty(site.Rooms, Of)),
        ("openings", UnlessEmpty(site.Openings, Of)),
        ("obstacles", UnlessEmpty(site.Obstacles, Of)),
        ("keep_out", UnlessEmpty(site.KeepOut, Of)),
        ("targets", UnlessEmpty(site.Targets, Of)),
        ("mounts", UnlessEmpty(site.Mounts, mount => Node.Map(("id", mount.Id), Place(mount.Corners)))),
        ("terrain", site.Terrain is { } terrain ? Of(terrain) : default),
        ("radio", site.Radio is { } radio ? Of(radio) : default),
        ("duty", site.Duty == new DutyRules() ? default : Of(site.Duty)),
        ("positions", ListOf(site.Positions, position => Of(position, amongRooms: !site.Rooms.IsEmpty))),
        ("schedule", site.Schedule is { } schedule ? Of(schedule, site.Positions) : default),
        ("result", site.Result is { } result ? Tree.Parse(JsonMarshal.GetRawUtf8Value(result), "result") : default));

    private static Node Of(SiteOrigin origin) => Node.Map(
        ("lon_lat", origin.LonLat is { } lonLat ? Of(lonLat) : default),
        ("drawing", origin.Drawing is { } drawing ? Of(drawing) : default),
        ("drawing_unit", origin.Drawing is null ? Unless(1, origin.MetresPerDrawingUnit) : origin.MetresPerDrawingUnit));

    private static Node Of(SensorType type) => Node.Map(
        ("id", type.Id),
        ("range", type.Range),
        ("shape", type.Shape == RangeShape.Cylinder ? "cylinder" : "sphere"),
        ("through_walls", IfSet(type.ThroughWalls)),
        ("cost", type.Cost),
        ("battery_hours", type.BatteryHours));

    private static Node Of(Mounting mounting)
    {
        var surfaces = Enum.GetValues<Surfaces>().Where(surface => (mounting.Surfaces & surface) != 0);
        return Node.Map(
            ("surfaces", ListOf(surfaces, surface => surface.ToString().ToLowerInvariant())),
            ("step", mounting.Step),
            ("min_height", Unless(0, mounting.MinHeight)),
            ("clearance", Unless(0, mounting.Clearance)),
            ("separation", mounting.Separation));
    }

    private static Node Of(Room room) => Node.Map(
        [("id", room.Id), ("name", room.Name), ("level", room.Level), .. Shape(room.Shape), ("k", room.K),
            ("critical", IfSet(room.Critical))]);

    private static Node Of(Prism prism) => Node.Map(Shape(prism));

    private static (string, Node)[] Shape(Prism prism)
    {
        var (footprint, low, high) = (prism.Footprint, prism.Footprint.Low, prism.Footprint.High);
        var z = ("z", Node.List([prism.Floor, prism.Ceiling]));

        // Only corners in a box's own order, so that the document reads back exactly as it was.
        ReadOnlySpan<Point2> box = [low, new(high.X, low.Y), high, new(low.X, high.Y)];
        return footprint.Holes.IsEmpty && footprint.Outline.AsSpan().SequenceEqual(box)
            ? [("box", Node.List([low.X, low.Y, high.X, high.Y])), z]
            : [("outline", ListOf(footprint.Outline, Of)), ("holes", UnlessEmpty(footprint.Holes, hole => ListOf(hole, Of))), z];
    }

    private static Node Of(Target target) =>
        Node.Map(("id", target.Id), Place(target.Corners), ("k", target.K), ("critical", IfSet(target.Critical)));

    private static (string, Node) Place(ImmutableArray<Point3> corners) =>
        corners is [var point] ? ("at", Of(point)) : ("polygon", ListOf(corners, Of));

    private static Node Of(SiteTerrain terrain) =>
        Node.Map(("height", terrain.Height), ("line_of_sight", terrain.LineOfSight), ("grid", Of(terrain.Surface)));

    // Rows run from the north, as on a map and in the grid files.
    private static Node Of(HeightGrid grid) => Node.Map(
        ("origin", Of(grid.Origin)),
        ("spacing", Of(grid.Spacing)),
        ("heights", ListOf(grid.Heights.Chunk(grid.Columns).Reverse(), row => ListOf(row, height => height))));

    private static Node Of(RadioRules radio) => Node.Map(
        ("range", radio.Range),
        ("wall_loss", Unless(0, radio.WallLoss)),
        ("gateways", UnlessEmpty(radio.Gateways, Of)),
        ("mesh", radio.Mesh),
        ("relay_cost", radio.RelayCost));

    private static Node Of(DutyRules duty) => Node.Map(
        ("slot_hours", duty.SlotHours),
        ("slots", duty.Slots),
        ("max_awake_run", duty.MaxAwakeRun),
        ("max_critical_run", duty.MaxCriticalRun),
        ("min_covered_slots", duty.MinCoveredSlots),
        ("min_covered_zones", duty.MinCoveredZones));

    private static Node Of(Position position, bool amongRooms) => Node.Map(
        ("id", position.Id),
        ("at", Of(position.At)),
        ("room", position.Room is null && amongRooms ? Node.Null() : position.Room),
        ("sensor", position.Sensor),
        ("role", position.Role == Role.Relay ? "relay" : null),
        ("node", position.Node == position.Id ? default : ((Node)position.Node).OrNull()),
        ("battery", Unless(100, position.Battery)),
        ("failed", IfSet(position.Failed)),
        ("always_on", IfSet(position.AlwaysOn)),
        ("route", position.Route is { } route ? ListOf(route, id => id) : default));

    private static Node Of(WakeSchedule schedule, ImmutableArray<Position> positions)
    {
        var awake = positions.Where(position => schedule.Awake.ContainsKey(position.Id))
            .Select(position => (position.Id, ListOf(schedule.Awake[position.Id], range => Node.List([range.Start, range.End]))));
        Node startsAt = schedule.StartsAt?.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFZ", CultureInfo.InvariantCulture);
        return Node.Map(
            ("slots", schedule.Slots),
            ("upper_bound", ((Node)schedule.UpperBound).OrNull()),
            ("starts_at", startsAt.OrNull()),
            ("awake", Node.Map([.. awake])));
    }

    private static Node Of(Point2 point) => Node.List([point.X, point.Y]);

    private static Node Of(Point3 point) => Node.List([point.X, point.Y, point.Z]);

    private static Node ListOf<T>(IEnumerable<T> items, Func<T, Node> write) => Node.List([.. items.Select(write)]);

    private static Node UnlessEmpty<T>(ImmutableArray<T> items, Func<T, Node> write) =>
        items.IsEmpty ? default : ListOf(items, write);

    private static Node Unless(double usual, double value) => value == usual ? default : Node.OfNumber(value);

    private static Node IfSet(bool flag) => flag ? Node.OfFlag(true) : default;
}
