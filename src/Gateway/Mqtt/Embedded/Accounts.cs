namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>
/// The connected clients. A client id is its user's own, so nobody can push out another user's connection by taking it.
/// </summary>
internal sealed class Accounts(MqttLimits limits, TimeProvider clock)
{
    /// <summary>A node that opens more than this pushes out its oldest.</summary>
    public const int ConnectionsPerNode = 8;

    private readonly Dictionary<(string User, string Id), Client> _clients = [];
    private readonly Dictionary<string, (RateLimit Rate, List<Client> Clients)> _nodes = [];

    public List<Client> All()
    {
        lock (_clients)
        {
            return [.. _clients.Values];
        }
    }

    /// <summary>
    /// Gives the client its rate, which all of one node's connections share. Returns the one that it displaces.
    /// </summary>
    public Client? Add(Client client, AccessRules rules)
    {
        lock (_clients)
        {
            _clients.Remove((client.User, client.Id), out var displaced);
            _clients[(client.User, client.Id)] = client;
            client.Link.Rate = new RateLimit(rules.IsTrusted ? limits.BridgeRate : limits.NodeRate, clock);
            if (rules.Node is null)
            {
                return displaced;
            }

            _nodes.TryAdd(client.User, (client.Link.Rate, []));
            var (rate, clients) = _nodes[client.User];
            client.Link.Rate = rate;
            displaced ??= clients.Count >= ConnectionsPerNode ? clients[0] : null;
            clients.RemoveAll(other => other == displaced);
            clients.Add(client);
            return displaced;
        }
    }

    public void Remove(Client client)
    {
        lock (_clients)
        {
            if (_clients.GetValueOrDefault((client.User, client.Id)) == client)
            {
                _clients.Remove((client.User, client.Id));
            }

            if (_nodes.TryGetValue(client.User, out var node) && node.Clients.Remove(client) && node.Clients.Count == 0)
            {
                _nodes.Remove(client.User);
            }
        }
    }
}
