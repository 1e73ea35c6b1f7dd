using FieldKit.Planner.Mounts;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Relays;

/// <summary>
/// What stands at each of a list of places: nothing, a relay, or a sensor, given by the index of its type. The stations
/// are the working installed devices, then each place as a forwarder, and without mesh each place again as a sensor.
/// </summary>
internal sealed class Layout
{
    public const int Empty = -2;
    public const int Relay = -1;

    private readonly Site site;
    private readonly MountRules mounts;
    private readonly BoxTree tree;
    private readonly int installed;
    private readonly int[] holds;
    private readonly bool[] on;
    private readonly int[]?[] clashes;

    /// <summary>For each place, the devices too close to it.</summary>
    private readonly int[] crowding;

    public Layout(PlacementTask task, IReadOnlyList<Place> places, IEnumerable<Device> sensors)
    {
        (site, mounts, Places) = (task.Scene.Site, task.Mounts, places);
        List<Station> stations = [.. site.Positions.Where(position => !position.Failed)
            .Select(position => RadioNetwork.StationOf(site, position))];
        installed = stations.Count;
        stations.AddRange(places.Select(place => new Station(place.At, place.Room?.Id, Forwards: true)));
        stations.AddRange(site.Radio!.Mesh ? [] : places.Select(place => new Station(place.At, place.Room?.Id, Forwards: false)));
        (Stations, Network) = (stations, new RadioNetwork(site, stations));
        on = [.. stations.Select((_, station) => station < installed)];
        holds = [.. places.Select(_ => Empty)];
        (clashes, crowding) = (new int[]?[places.Count], new int[places.Count]);
        tree = new BoxTree(places.Count, place => Box.Around(places[place].At));
        var indexOf = places.Index().ToDictionary(place => place.Item, place => place.Index);
        foreach (var sensor in sensors)
        {
            Put(indexOf[sensor.Place], site.Sensors.IndexOf(sensor.Type));
        }
    }

    /// <summary>Raised after each change, with the place and what it held before.</summary>
    public event Action<int, int>? Changed;

    public IReadOnlyList<Place> Places { get; }

    public IReadOnlyList<Station> Stations { get; }

    public RadioNetwork Network { get; }

    /// <summary>The places that hold something.</summary>
    public List<int> Taken { get; } = [];

    public IEnumerable<int> OnStations =>
        Enumerable.Range(0, installed).Concat(Taken.Select(place => StationOf(place, holds[place])));

    public IEnumerable<Device> Sensors =>
        Taken.Where(place => holds[place] >= 0).Order().Select(place => new Device(Places[place], site.Sensors[holds[place]]));

    public IEnumerable<Place> Relays => Taken.Where(place => holds[place] == Relay).Order().Select(place => Places[place]);

    public int this[int place] => holds[place];

    public double CostOf(int content) =>
        content == Empty ? 0 : content == Relay ? site.Radio!.RelayCost : site.Sensors[content].Cost;

    public int StationOf(int place, int content) => installed + place + (content == Relay || site.Radio!.Mesh ? 0 : Places.Count);

    /// <summary>-1 for an installed device.</summary>
    public int PlaceOf(int station) => station < installed ? -1 : (station - installed) % Places.Count;

    public bool IsCrowded(int place) => crowding[place] > 0;

    public List<int> Near(Box box) => tree.Touching(box);

    public RadioReach Reach() => new(Network, [.. on]);

    public void Put(int place, int content)
    {
        var before = holds[place];
        holds[place] = content;
        if (before != Empty)
        {
            on[StationOf(place, before)] = false;
            Taken.Remove(place);
            Array.ForEach(ClashesOf(place), other => crowding[other]--);
        }

        if (content != Empty)
        {
            on[StationOf(place, content)] = true;
            Taken.Add(place);
            Array.ForEach(ClashesOf(place), other => crowding[other]++);
        }

        Changed?.Invoke(place, before);
    }

    /// <summary>
    /// Puts relays on the paths of least weight to the stations cut off, or only on the first. False if it put none.
    /// </summary>
    public bool Join(Func<int, double> weight, bool branches, bool onePath = false)
    {
        var before = Taken.Count;
        var joiner = new PathJoiner(Network, Cost, station => Put(PlaceOf(station), Relay))
        {
            Branches = branches,
            OnePath = onePath,
        };
        joiner.Join([.. on]);
        return Taken.Count > before;

        double Cost(int station) => on[station] || IsFree(station) ? weight(station) : double.PositiveInfinity;

        bool IsFree(int station) =>
            Network.Forwards(station) && holds[PlaceOf(station)] == Empty && !IsCrowded(PlaceOf(station));
    }

    private int[] ClashesOf(int place) => clashes[place] ??=
        [.. Near(Box.Around(Places[place].At).Grown(mounts.Separation))
            .Where(other => other != place && mounts.TooClose(Places[place], Places[other]))];
}
