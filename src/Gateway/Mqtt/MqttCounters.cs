namespace FieldKit.Gateway.Mqtt;

internal enum MqttCount
{
    /// <summary>Messages received, whatever became of them.</summary>
    Messages,

    /// <summary>Messages on a known topic whose payload could not be read.</summary>
    Malformed,

    /// <summary>Messages on a topic that no dialect knows.</summary>
    Unknown,

    /// <summary>Messages and subscriptions that the access rules refused.</summary>
    Denied,

    /// <summary>Connections refused for their credentials or by a limit.</summary>
    Refused,

    /// <summary>Connections closed for an oversized or broken packet, or for not reading.</summary>
    Dropped,

    /// <summary>Times that a sender over its rate was made to wait.</summary>
    Slowed,

    /// <summary>Times that the connection to an outside broker was lost or could not be made.</summary>
    Reconnects,
}

/// <summary>Totals since the start. Any thread may add and read.</summary>
internal sealed class MqttCounters
{
    private readonly long[] _totals = new long[Enum.GetValues<MqttCount>().Length];

    public long this[MqttCount count] => Interlocked.Read(ref _totals[(int)count]);

    public void Add(MqttCount count) => Interlocked.Increment(ref _totals[(int)count]);
}
