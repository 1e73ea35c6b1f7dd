namespace FieldKit.Gateway.Mqtt;

/// <summary>What the embedded broker admits.</summary>
internal sealed record MqttLimits
{
    /// <summary>A larger packet closes its connection. Zigbee2MQTT's device list is the largest that is usual.</summary>
    public int PacketBytes { get; init; } = 4 << 20;

    /// <summary>The same for a client that has not signed in yet, or has signed in as a node or a reader.</summary>
    public int NodePacketBytes { get; init; } = 16 << 10;

    /// <summary>A connection past this is closed at once.</summary>
    public int Connections { get; init; } = 16_000;

    /// <summary>Packets a second from a node or a reader; a faster one is read more slowly.</summary>
    public int NodeRate { get; init; } = 1_000;

    /// <summary>The same for a bridge, an administrator, and anyone when credentials are off.</summary>
    public int BridgeRate { get; init; } = 50_000;

    /// <summary>Topic filters on one connection; more are refused.</summary>
    public int Subscriptions { get; init; } = 1_000;

    /// <summary>The size of all that clients have retained; past it a message is passed on but not kept.</summary>
    public int RetainedBytes { get; init; } = 32 << 20;

    public IEnumerable<string> Faults()
    {
        if (Math.Min(PacketBytes, NodePacketBytes) < 256 || Math.Max(PacketBytes, NodePacketBytes) > 64 << 20)
        {
            yield return "packet_bytes and node_packet_bytes must be from 256 to 67108864";
        }

        if (new[] { Connections, NodeRate, BridgeRate, Subscriptions, RetainedBytes }.Min() < 1)
        {
            yield return "connections, node_rate, bridge_rate, subscriptions and retained_bytes must be at least 1";
        }
    }
}
