using FieldKit.Planner.Relays;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>Connectivity of awake sets. Relays and mains sensors, the backbone, are on in every slot.</summary>
internal sealed class DutyRadio
{
    private readonly bool[] backbone;
    private readonly RadioReach best;

    /// <summary>Whether routes have a fixed end. If not, any group that covers the site will do.</summary>
    private readonly bool anchored;

    public DutyRadio(Site site, DutySensor[] sensors)
    {
        Network = new RadioNetwork(site);
        backbone = [.. site.Positions.Select(position => position is { Role: Role.Relay, Failed: false })];
        var onBattery = sensors.Where(sensor => sensor is { IsMains: false, Budget: > 0 }).ToList();
        foreach (var sensor in sensors.Where(sensor => sensor.IsMains))
        {
            backbone[sensor.Position] = true;
        }

        best = Reach(onBattery);
        var alone = Reach([]);
        var awakeAtFirst = Enumerable.Range(0, Network.Count).Where(station => backbone[station])
            .Concat(onBattery.Where(sensor => sensor.AlwaysOn).Select(sensor => sensor.Position))
            .ToList();
        anchored = Network.HasGateways
            || (best.Hub is not null && awakeAtFirst.Exists(station => backbone[station] && best.Reaches(station)));
        Stranded = [.. awakeAtFirst.Where(station => anchored && !best.Reaches(station))
            .Select(station => site.Positions[station].Id)];
        NeedsSleepers = !alone.IsConnected
            || !onBattery.TrueForAll(sensor => IsOutOfReach(sensor) || Touches(alone, sensor.Position));
    }

    public RadioNetwork Network { get; }

    /// <summary>The ids of devices that are always on and have no route even with everything awake.</summary>
    public IReadOnlyList<string> Stranded { get; }

    /// <summary>Whether any route may have to pass a battery sensor.</summary>
    public bool NeedsSleepers { get; }

    public bool IsOutOfReach(DutySensor sensor) => anchored && !sensor.AlwaysOn && !best.Reaches(sensor.Position);

    public RadioReach Reach(IEnumerable<DutySensor> awake) => new(Network, Stations(awake));

    /// <summary>The members to wake, at least price, so that the awake ones are connected.</summary>
    public List<int> Join(DutySensor[] members, IEnumerable<int> awake, bool[] allowed, double[] prices)
    {
        var (costs, memberAt) = (new double[Network.Count], new int[Network.Count]);
        Array.Fill(costs, double.PositiveInfinity);
        for (var member = 0; member < members.Length; member++)
        {
            memberAt[members[member].Position] = member;
            costs[members[member].Position] = allowed[member] ? prices[member] : double.PositiveInfinity;
        }

        var added = new List<int>();
        new PathJoiner(Network, station => costs[station], station => added.Add(memberAt[station]))
            .Join(Stations(awake.Select(member => members[member])));
        return added;
    }

    /// <summary>
    /// The stations just beyond <paramref name="reach"/> from which a route leads on to one of <paramref name="ends"/>.
    /// Every route from a gateway to one of those passes one of these.
    /// </summary>
    public HashSet<int> Frontier(RadioReach reach, IEnumerable<int> ends)
    {
        var seen = ends.Where(station => !reach.Reaches(station)).ToHashSet();
        var (open, frontier) = (new Stack<int>(seen), new HashSet<int>());
        while (open.TryPop(out var station))
        {
            if (Touches(reach, station))
            {
                frontier.Add(station);
                continue;
            }

            var forwarders = Network.Neighbours(station).Where(other => Network.Forwards(other) && best.Reaches(other));
            foreach (var other in forwarders.Where(seen.Add))
            {
                open.Push(other);
            }
        }

        return frontier;
    }

    /// <summary>For each station cut off: the stations that must be joined, and the sleepers of which that needs one.</summary>
    public IEnumerable<(int[] Ends, List<int> Edge)> Partings(RadioReach reach, Func<int, bool> canWake)
    {
        var cutOff = reach.CutOff.ToHashSet();
        foreach (var station in reach.CutOff)
        {
            var (group, seen, edge) = (new Stack<int>([station]), new HashSet<int> { station }, new List<int>());
            while (group.TryPop(out var inside))
            {
                foreach (var other in Network.Neighbours(inside).Where(other => Network.Forwards(other) && seen.Add(other)))
                {
                    if (cutOff.Contains(other))
                    {
                        group.Push(other);
                    }
                    else if (canWake(other))
                    {
                        edge.Add(other);
                    }
                }
            }

            yield return (Network.HasGateways ? [station] : [station, reach.Hub ?? StrangerTo(station)], edge);
        }

        int StrangerTo(int station) =>
            Enumerable.Range(0, Network.Count).First(other => reach.Reaches(other) && !Network.Links(station, other));
    }

    private bool Touches(RadioReach reach, int station) => Network.HearsGateway(station)
        || Array.Exists(Network.Neighbours(station), other => reach.Reaches(other) && Network.Forwards(other));

    private bool[] Stations(IEnumerable<DutySensor> awake)
    {
        var on = (bool[])backbone.Clone();
        foreach (var sensor in awake)
        {
            on[sensor.Position] = true;
        }

        return on;
    }
}
