using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring;

/// <summary>The live positions, zones and nodes, which every part of the monitor works on.</summary>
internal sealed class LiveSite
{
    private Dictionary<string, LivePosition> _byId = [];

    public LiveSite(Layout layout, MonitorSettings settings, TimeProvider clock)
    {
        Layout = layout;
        Settings = settings;
        Time = new Timeline(clock);
        Outbox = new Outbox(Time);
        Faults = new FaultBoard(Time, Outbox);
        Nodes = new NodeRegistry(settings);
    }

    public MonitorSettings Settings { get; }

    public Timeline Time { get; }

    public double Now => Time.Now;

    public Outbox Outbox { get; }

    public FaultBoard Faults { get; }

    public NodeRegistry Nodes { get; }

    public Layout Layout { get; private set; }

    /// <summary>The plan's geometry and rules. Its positions and schedule may be older than the live ones.</summary>
    public Site Plan => Layout.Plan;

    public IReadOnlyList<LivePosition> Positions { get; private set; } = [];

    public IReadOnlyList<LiveZone> Zones { get; private set; } = [];

    public List<LivePosition> ChangedPositions { get; } = [];

    public List<LiveZone> ChangedZones { get; } = [];

    /// <summary>Grows whenever the plan as built changes.</summary>
    public int PlanEdition { get; set; }

    public LivePosition? FindPosition(string id) => _byId.GetValueOrDefault(id);

    public LiveZone? FindZone(string? id) => id is not null && Layout.Scene.FindZone(id) is { } zone ? Zones[zone.Index] : null;

    /// <summary>Those of the zones that the plan still has.</summary>
    public IEnumerable<LiveZone> FindZones(IEnumerable<string> ids) => ids.Select(FindZone).OfType<LiveZone>();

    /// <summary>Presence is not felt through a door: of the rooms that a sensor watches, it speaks only for its own.</summary>
    public IEnumerable<LiveZone> PresenceZonesOf(LiveNode node) => node.Position is { } position
        ? position.Surroundings.Where(zone => zone.Zone.Room is null || (position.Planned.Room ?? zone.Id) == zone.Id)
        : FindZone(node.Room) is { } room ? [room] : [];

    /// <summary>Takes a new layout. Positions and zones that remain keep what is known of them.</summary>
    public void Adopt(Layout layout)
    {
        var earlier = Zones.ToDictionary(zone => zone.Id);
        Layout = layout;
        Zones = [.. layout.Scene.Zones.Select(zone => new LiveZone(zone))];
        foreach (var zone in Zones)
        {
            if (earlier.TryGetValue(zone.Id, out var same))
            {
                (zone.View, zone.Coverage) = (same.View, same.Coverage);
                zone.ProvenWith = same.Zone == zone.Zone ? same.ProvenWith : null;
            }
        }

        foreach (var position in Positions)
        {
            (position.Zones, position.Surroundings) = ([], []);
        }

        Positions = [.. Plan.Positions.Select(Adopt)];
        _byId = Positions.ToDictionary(position => position.Id);
        PlanEdition++;
        ChangedPositions.Clear();
        ChangedZones.Clear();
        TouchAll();
    }

    public void Touch(LivePosition position)
    {
        if (!position.Changed)
        {
            position.Changed = true;
            ChangedPositions.Add(position);
        }
    }

    public void Touch(IReadOnlyList<LiveZone> zones)
    {
        for (var index = 0; index < zones.Count; index++)
        {
            Touch(zones[index]);
        }
    }

    public void Touch(LiveZone zone)
    {
        if (!zone.Changed)
        {
            zone.Changed = true;
            ChangedZones.Add(zone);
        }
    }

    public void TouchAll()
    {
        Touch(Zones);
        foreach (var position in Positions)
        {
            Touch(position);
        }

        foreach (var node in Nodes.All)
        {
            Nodes.Touch(node);
        }
    }

    /// <summary>The plan with today's nodes and batteries, and no schedule.</summary>
    public Site AsBuilt() => Plan with
    {
        Schedule = null,
        Positions = [.. Positions.Select(position => position.Planned with
        {
            Node = position.Node?.Id,
            Battery = Math.Round(position.Battery.LevelAt(Now), 1),
        })],
    };

    private LivePosition Adopt(Position planned, int index)
    {
        var position = FindPosition(planned.Id) ?? new LivePosition(planned);
        position.Planned = planned;
        position.Index = index;
        position.Changed = false;
        position.Watcher = Layout.Watchers[index];
        position.Zones = [.. Layout.ZonesOf[index].Select(zone => Zones[zone.Index])];
        position.Surroundings = FindZone(planned.Room) is { } room ? [.. position.Zones.Union([room])] : position.Zones;
        if (!position.Commissioned && position.Battery.Reported is null)
        {
            position.Battery = new Battery(null, planned.Battery, Now);
        }

        position.Battery.Resize(planned.Role == Role.Sensor ? Plan.TypeOf(planned).BatteryHours : null, Now);
        foreach (var zone in position.Zones)
        {
            zone.Positions.Add(position);
        }

        return position;
    }
}
