using FieldKit.Shared.Radio;

namespace FieldKit.Planner.Relays;

/// <summary>
/// Joins the stations that are on to the gateways, or to each other, always by the cheapest path to the nearest one
/// still cut off (Takahashi and Matsuyama). One run of Dijkstra's algorithm serves for all the paths.
/// </summary>
/// <param name="network">The stations.</param>
/// <param name="cost">Of turning one on; infinite where that is not allowed. It may rise as others are turned on.</param>
/// <param name="turnOn">Told of each station that is turned on.</param>
internal sealed class PathJoiner(RadioNetwork network, Func<int, double> cost, Action<int> turnOn)
{
    /// <summary>
    /// Whether a new path may start in the middle of an earlier one. Without that, the paths are the minimum spanning
    /// tree of the shortest paths between the stations given.
    /// </summary>
    public bool Branches { get; init; } = true;

    /// <summary>Whether to stop after one path, so that the costs can be worked out anew.</summary>
    public bool OnePath { get; init; }

    /// <summary>Adds to <paramref name="on"/>. Stations that no path can reach stay cut off.</summary>
    public void Join(bool[] on)
    {
        while (!TryJoin(on))
        {
            // A path was barred by a station that had been turned on since it was found.
        }
    }

    private bool TryJoin(bool[] on)
    {
        var reach = new RadioReach(network, [.. on]);
        var waiting = reach.CutOff.ToHashSet();
        var given = (bool[])on.Clone();
        var (distance, from) = (new double[on.Length], new int[on.Length]);
        Array.Fill(distance, double.PositiveInfinity);
        var queue = new PriorityQueue<int, double>();
        for (var station = 0; station < on.Length && waiting.Count > 0; station++)
        {
            if (network.HearsGateway(station) || (reach.Reaches(station) && network.Forwards(station)))
            {
                Offer(station, -1, 0);
            }
        }

        if (!network.HasGateways && reach.Hub is null && waiting.Count > 0)
        {
            // Nothing forwards yet: start beside one station, and then every station needs a path.
            waiting = [.. Enumerable.Range(0, on.Length).Where(station => on[station])];
            foreach (var seed in network.Neighbours(waiting.Min()).OrderBy(cost).Take(1))
            {
                Offer(seed, -1, 0);
            }
        }

        while (waiting.Count > 0 && queue.TryDequeue(out var station, out var length))
        {
            if (length > distance[station])
            {
                continue;
            }

            if (waiting.Remove(station) && TakePathTo(station) is var taken && (!taken || OnePath))
            {
                return taken;
            }

            foreach (var other in network.Forwards(station) ? network.Neighbours(station) : [])
            {
                Offer(other, station, distance[station]);
            }
        }

        return true;

        void Offer(int station, int previous, double length)
        {
            if (length < distance[station] && length + (given[station] ? 0 : cost(station)) is var total
                && total < distance[station])
            {
                (distance[station], from[station]) = (total, previous);
                queue.Enqueue(station, total);
            }
        }

        bool TakePathTo(int end)
        {
            var path = new Stack<int>();
            for (var hop = end; hop >= 0 && distance[hop] > 0; hop = from[hop])
            {
                path.Push(hop);
            }

            foreach (var hop in path)
            {
                if (!on[hop])
                {
                    if (double.IsInfinity(cost(hop)))
                    {
                        return false;
                    }

                    on[hop] = true;
                    turnOn(hop);
                }

                if (Branches || given[hop])
                {
                    distance[hop] = 0;
                    queue.Enqueue(hop, 0);
                }
            }

            return true;
        }
    }
}
