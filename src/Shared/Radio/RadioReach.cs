namespace FieldKit.Shared.Radio;

/// <summary>
/// The routes of fewest hops for one set of stations that are on. They end at a gateway; with no gateways, at the
/// hub: the first forwarder of the largest group.
/// </summary>
internal sealed class RadioReach
{
    private const int Unreached = -2;
    private const int End = -1;

    private readonly RadioNetwork network;
    private readonly bool[] on;
    private readonly int[] next;

    public RadioReach(RadioNetwork network, bool[] on)
    {
        (this.network, this.on) = (network, on);
        int[] active = [.. Enumerable.Range(0, on.Length).Where(station => on[station])];
        next = new int[on.Length];
        Array.Fill(next, Unreached);
        if (network.HasGateways)
        {
            Spread([.. active.Where(network.HearsGateway)], active.Length);
        }
        else if (active.Any(network.Forwards))
        {
            Hub = SpreadFromBestHub(active);
        }
        else
        {
            JoinDirectly(active);
        }

        CutOff = [.. active.Where(station => next[station] == Unreached)];
    }

    /// <summary>Null with gateways, and when nothing forwards.</summary>
    public int? Hub { get; }

    /// <summary>The stations that are on and have no route.</summary>
    public IReadOnlyList<int> CutOff { get; }

    public bool IsConnected => CutOff.Count == 0;

    public bool Reaches(int station) => next[station] != Unreached;

    /// <summary>The stations that forward its messages, nearest first.</summary>
    public IEnumerable<int> Route(int station)
    {
        for (var hop = next[station]; hop >= 0; hop = next[hop])
        {
            yield return hop;
        }
    }

    /// <summary>For each station whose failure would cut off others, those others.</summary>
    public SortedDictionary<int, List<int>> Dependents()
    {
        var dependents = new SortedDictionary<int, List<int>>();
        var gates = Dominators.Of(network, this);
        for (var station = 0; station < on.Length; station++)
        {
            for (var gate = gates[station]; gate >= 0 && gate != Hub; gate = gates[gate])
            {
                dependents.TryAdd(gate, []);
                dependents[gate].Add(station);
            }
        }

        // Every route ends at the hub, yet the others may well reach each other without it.
        if (Hub is { } hub && network.Reach(station => station != hub && Reaches(station)) is { IsConnected: false } without)
        {
            dependents[hub] = [.. without.CutOff];
        }

        return dependents;
    }

    /// <summary>Breadth first; it stops as soon as all are reached, which spares a dense network most of its links.</summary>
    private List<int> Spread(List<int> reached, int all)
    {
        reached.ForEach(station => next[station] = End);
        for (var i = 0; i < reached.Count && reached.Count < all; i++)
        {
            foreach (var other in network.Forwards(reached[i]) ? network.Neighbours(reached[i]) : [])
            {
                if (on[other] && next[other] == Unreached)
                {
                    next[other] = reached[i];
                    reached.Add(other);
                }
            }
        }

        return reached;
    }

    private int SpreadFromBestHub(int[] active)
    {
        var tried = new bool[on.Length];
        var (best, most) = (0, 0);
        foreach (var hub in active.Where(station => network.Forwards(station) && !tried[station]))
        {
            var group = Spread([hub], active.Length);
            if (group.Count == active.Length)
            {
                return hub;
            }

            (best, most) = group.Count > most ? (hub, group.Count) : (best, most);
            group.ForEach(station => (tried[station], next[station]) = (true, Unreached));
        }

        Spread([best], active.Length);
        return best;
    }

    /// <summary>With no gateway and nothing that forwards, each must hear every other.</summary>
    private void JoinDirectly(int[] active)
    {
        var group = new List<int>();
        foreach (var station in active.Where(station => group.TrueForAll(other => network.Links(station, other))))
        {
            group.Add(station);
            next[station] = End;
        }
    }
}
