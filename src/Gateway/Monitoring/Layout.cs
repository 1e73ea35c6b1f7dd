using System.Collections.Frozen;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring;

/// <summary>What follows from a plan's geometry: who watches which zone. It never changes. Positions go by index.</summary>
internal sealed class Layout
{
    private readonly FrozenDictionary<string, int> _positions;

    public Layout(Site plan)
        : this(plan, new Scene(plan), earlier: null)
    {
    }

    private Layout(Site plan, Scene scene, Layout? earlier)
    {
        (Plan, Scene) = (plan, scene);
        var placed = plan.Positions.Select(position => earlier?.Placed(position) ?? Place(position)).ToList();
        Watchers = placed.ConvertAll(sensor => sensor.Watcher);
        ZonesOf = placed.ConvertAll(sensor => sensor.Zones);
        var watching = Scene.Zones.Select(_ => new List<int>()).ToArray();
        for (var position = 0; position < ZonesOf.Count; position++)
        {
            foreach (var zone in ZonesOf[position])
            {
                watching[zone.Index].Add(position);
            }
        }

        PositionsOf = watching;
        _positions = plan.Positions.Index().ToFrozenDictionary(entry => entry.Item.Id, entry => entry.Index);
        Radio = plan.Radio is null ? null : new RadioNetwork(plan);
    }

    public Site Plan { get; }

    public Scene Scene { get; }

    public RadioNetwork? Radio { get; }

    /// <summary>Null for a relay.</summary>
    public IReadOnlyList<Watcher?> Watchers { get; }

    /// <summary>For each position, the zones that it watches some of.</summary>
    public IReadOnlyList<IReadOnlyList<Zone>> ZonesOf { get; }

    /// <summary>For each zone, the positions that watch some of it.</summary>
    public IReadOnlyList<IReadOnlyList<int>> PositionsOf { get; }

    public int? IndexOf(string position) => _positions.TryGetValue(position, out var index) ? index : null;

    public List<Watcher> WatchersOf(Zone zone, Func<int, bool> chosen) =>
        [.. PositionsOf[zone.Index].Where(chosen).Select(position => Watchers[position]!)];

    /// <summary>The same building with other positions. What is known of those that stay in place is kept.</summary>
    public Layout With(IEnumerable<Position> positions) => new(Plan with { Positions = [.. positions] }, Scene, this);

    private (Watcher? Watcher, IReadOnlyList<Zone> Zones) Place(Position position) =>
        position.Role == Role.Sensor && Scene.Place(position) is var watcher
            ? (watcher, Scene.ZonesSeenBy(watcher))
            : (null, []);

    private (Watcher? Watcher, IReadOnlyList<Zone> Zones)? Placed(Position position)
    {
        static object Siting(Position sited) => (sited.At, sited.Room, sited.Sensor, sited.Role);

        return IndexOf(position.Id) is { } index && Siting(Plan.Positions[index]).Equals(Siting(position))
            ? (Watchers[index], ZonesOf[index])
            : null;
    }
}
