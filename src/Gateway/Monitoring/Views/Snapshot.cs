using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring.Views;

/// <summary>All that the monitor knew at one moment. It never changes, so any thread may read it.</summary>
internal sealed record Snapshot
{
    /// <summary>Grows whenever more than a temperature or a time changes in a zone or position.</summary>
    public long Revision { get; init; }

    public DateTimeOffset AsOf { get; init; }

    /// <summary>The monotonic timestamp of <see cref="AsOf"/>. A live monitor renews it every second.</summary>
    public long Timestamp { get; init; }

    /// <summary>The worst among the zones with k above 0.</summary>
    public CoverageState State { get; init; } = CoverageState.Blind;

    /// <summary>The worst among the zones; a zone with k 0 adds only a warning or an alarm.</summary>
    public HeatLevel Heat { get; init; } = HeatLevel.Unknown;

    /// <summary>The plan as built: with its fittings, and the schedule in force.</summary>
    public required Site Plan { get; init; }

    /// <summary>The slot of the plan's schedule that is running; null when none is.</summary>
    public int? Slot { get; init; }

    public IReadOnlyList<ZoneView> Zones { get; init; } = [];

    /// <summary>In the plan's order.</summary>
    public IReadOnlyList<PositionView> Positions { get; init; } = [];

    /// <summary>The warmed ones first, then the unfitted, then by id.</summary>
    public IReadOnlyList<NodeView> Nodes { get; init; } = [];

    public IReadOnlyList<Alarm> Alarms { get; init; } = [];

    public IReadOnlyList<WorkOrder> WorkOrders { get; init; } = [];

    public Outlook Outlook { get; init; } = new([], []);

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public WalkTestView? WalkTest { get; init; }

    /// <summary>That of <see cref="Plan"/>; when it is not given, each query works it out.</summary>
    internal Layout? Layout { private get; init; }

    private CoverageQueries Queries => new(this, Layout ?? new Layout(Plan));

    public ZoneView? FindZone(string id) =>
        Layout is null
            ? Zones.FirstOrDefault(zone => zone.Id == id)
            : Layout.Scene.FindZone(id) is { } zone ? Zones[zone.Index] : null;

    public PositionView? FindPosition(string id) =>
        Layout is null
            ? Positions.FirstOrDefault(position => position.Id == id)
            : Layout.IndexOf(id) is { } at ? Positions[at] : null;

    /// <summary>A point in each of a few of the zone's holes. It is proven when asked for.</summary>
    public IReadOnlyList<Point3> HolesOf(string zone) => Queries.HolesOf(zone);

    public PointAnswer At(Point3 point) => Queries.At(point);

    public PathAnswer Along(IReadOnlyList<Point3> points) => Queries.Along(points);
}
