namespace FieldKit.Shared.Radio;

/// <summary>Finds the stations that every route of another must pass, by Hopcroft and Tarjan's low points.</summary>
internal static class Dominators
{
    /// <summary>For each station, the nearest one on all its routes; -1 where there is none.</summary>
    public static int[] Of(RadioNetwork network, RadioReach reach)
    {
        // The gateways together are one more vertex, the root.
        var root = network.Count;
        int[] first = reach.Hub is { } hub
            ? [hub]
            : [.. Enumerable.Range(0, root).Where(station => reach.Reaches(station) && network.HearsGateway(station))];
        var (entered, low, parent) = (new int[root + 1], new int[root + 1], new int[root + 1]);
        var order = new List<int>();
        var path = new Stack<(int Vertex, int Edge)>([(root, 0)]);
        entered[root] = low[root] = 1;
        while (path.TryPop(out var step))
        {
            var (vertex, edge) = step;
            var links = vertex == root ? first : network.Neighbours(vertex);
            if (edge == links.Length)
            {
                low[parent[vertex]] = vertex == root ? low[parent[vertex]] : Math.Min(low[parent[vertex]], low[vertex]);
                continue;
            }

            path.Push((vertex, edge + 1));
            var other = links[edge];
            if (entered[other] > 0)
            {
                low[vertex] = Math.Min(low[vertex], entered[other]);
            }
            else if (reach.Reaches(other) && network.Forwards(other))
            {
                order.Add(other);
                (entered[other], parent[other]) = (order.Count + 1, vertex);
                low[other] = network.HearsGateway(other) ? 1 : entered[other];
                path.Push((other, 0));
            }
        }

        var gates = new int[root + 1];
        Array.Fill(gates, root);
        foreach (var station in order)
        {
            gates[station] = low[station] >= entered[parent[station]] ? parent[station] : gates[parent[station]];
        }

        // A station that does not forward depends on whatever all its forwarders depend on.
        for (var leaf = 0; leaf < root; leaf++)
        {
            if (reach.Reaches(leaf) && !network.Forwards(leaf) && !network.HearsGateway(leaf))
            {
                gates[leaf] = network.Neighbours(leaf).Where(other => entered[other] > 0).DefaultIfEmpty(root).Aggregate(Common);
            }
        }

        return [.. gates.Take(root).Select(gate => gate == root ? -1 : gate)];

        int Common(int a, int b)
        {
            while (a != b)
            {
                (a, b) = entered[a] > entered[b] ? (gates[a], b) : (a, gates[b]);
            }

            return a;
        }
    }
}
