using FieldKit.Planner.Placement;
using FieldKit.Shared.Coverage;

namespace FieldKit.Planner.Relays;

/// <summary>
/// The coverage that an exchange of sensors must keep. A zone gets its rows when a sensor of it is first moved,
/// and more from each proof that fails.
/// </summary>
internal sealed class ExchangeRows
{
    /// <summary>
    /// A zone with more sensors is packed too tightly to be covered as cheaply from other places, and slow to prove.
    /// </summary>
    private const int MostSensorsInZone = 48;

    private readonly PlacementTask task;
    private readonly Layout layout;
    private readonly List<Watcher>[] installed;
    private readonly bool?[] isOpen;
    private readonly Dictionary<(int Place, int Type), Option> options = [];
    private readonly List<Row> lacking = [];

    public ExchangeRows(PlacementTask task, Layout layout)
    {
        (this.task, this.layout) = (task, layout);
        installed = task.Scene.WatchersByZone(task.Installed);
        isOpen = new bool?[task.Scene.Zones.Length];
        layout.Changed += (place, before) =>
        {
            Count(place, before, -1);
            Count(place, layout[place], 1);
        };
    }

    /// <summary>A row that is short, or null.</summary>
    public Row? Lacking(Random random)
    {
        lacking.RemoveAll(row => row.Lack <= 0);
        return lacking.Count == 0 ? null : lacking[random.Next(lacking.Count)];
    }

    /// <summary>A sensor stays where it is if it sees a zone that is not proven as it stands, or a large one.</summary>
    public bool MayMove(int place) => OptionOf(place, layout[place]).Zones.TrueForAll(zone => isOpen[zone.Index] ??= Open(zone));

    public bool IsSpare(int place) => MayMove(place) && OptionOf(place, layout[place]).Rows.TrueForAll(row => row.Lack < 0);

    /// <summary>Proves the zones of these sensors, which have been taken away.</summary>
    public bool HoldsWithout(IEnumerable<(int Place, int Type)> removed)
    {
        var zones = removed.SelectMany(sensor => OptionOf(sensor.Place, sensor.Type).Zones)
            .Where(zone => zone.Target is not { IsPoint: true });
        var holes = zones.Distinct().SelectMany(zone => Proof.Holes(zone, WatchersOf(zone), task.Needs(zone), most: 8)).ToList();
        holes.ForEach(hole => Add(hole.Zone, hole.Cell));
        return holes.Count == 0;
    }

    private Option OptionOf(int place, int type) => options.TryGetValue((place, type), out var known)
        ? known
        : options[(place, type)] =
            new Option(place, type, new Device(layout.Places[place], task.Scene.Site.Sensors[type]).In(task.Scene), task.Scene);

    private void Count(int place, int content, int change)
    {
        foreach (var row in content >= 0 ? OptionOf(place, content).Rows : [])
        {
            row.Lack -= change;
            if (change < 0 && row.Lack == 1)
            {
                lacking.Add(row);
            }
        }
    }

    private List<Watcher> WatchersOf(Zone zone) =>
    [
        .. installed[zone.Index],
        .. layout.Taken.Where(place => layout[place] >= 0)
            .Select(place => OptionOf(place, layout[place]))
            .Where(option => option.Zones.Contains(zone))
            .Select(option => option.Watcher),
    ];

    private bool Open(Zone zone)
    {
        var watchers = WatchersOf(zone);
        if ((watchers.Count > MostSensorsInZone && zone.Target is not { IsPoint: true })
            || !Proof.Holds(zone, watchers, task.Needs(zone)))
        {
            return false;
        }

        foreach (var cell in zone.Samples(watchers.Select(watcher => watcher.Type.Range).DefaultIfEmpty(1).Min()))
        {
            Add(zone, cell);
        }

        return true;
    }

    private void Add(Zone zone, Cell cell)
    {
        var types = task.Scene.Site.Sensors;
        var covering =
            from type in Enumerable.Range(0, types.Length)
            from place in layout.Near(task.Scene.Place(cell.Centre, types[type], null).Reach)
            let option = OptionOf(place, type)
            where option.Watcher.Covers(zone, cell)
            select option;
        var row = new Row([.. covering]);
        row.Options.ForEach(option => option.Rows.Add(row));
        row.Lack = task.Needs(zone) - installed[zone.Index].Count(watcher => watcher.Covers(zone, cell))
            - row.Options.Count(option => layout[option.Place] == option.Type);
        lacking.Add(row);
    }

    /// <summary>A sensor of one type at one place.</summary>
    internal sealed class Option(int place, int type, Watcher watcher, Scene scene)
    {
        public int Place => place;

        public int Type => type;

        public Watcher Watcher => watcher;

        public List<Zone> Zones => field ??= scene.ZonesSeenBy(watcher).FindAll(zone => zone.K > 0);

        public List<Row> Rows { get; } = [];
    }

    internal sealed class Row(List<Option> options)
    {
        public List<Option> Options => options;

        /// <summary>Negative when it has more than it needs.</summary>
        public int Lack { get; set; }
    }
}
