using System.Collections.Concurrent;
using System.Collections.Immutable;
using MQTTnet.Packets;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>
/// Who listens to each node's duty topic. The router tries every subscriber for every message, which with all the
/// nodes among them would make the work grow as their square.
/// </summary>
internal sealed class DutyRoutes
{
    private readonly ConcurrentDictionary<string, ImmutableArray<ClientLink>> _listeners = [];
    private readonly Lock _lock = new();

    public void Add(string topic, ClientLink link)
    {
        lock (_lock)
        {
            _listeners[topic] = _listeners.GetValueOrDefault(topic, []).Add(link);
        }
    }

    public void Remove(string topic, ClientLink link)
    {
        lock (_lock)
        {
            if (_listeners.TryGetValue(topic, out var links) && (_listeners[topic] = links.Remove(link)).IsEmpty)
            {
                _listeners.TryRemove(topic, out _);
            }
        }
    }

    public void Send(MqttPublishPacket duty)
    {
        foreach (var link in _listeners.GetValueOrDefault(duty.Topic, []))
        {
            if (link.Writer.IsBehind)
            {
                link.Drop("it does not read its duties");
            }
            else
            {
                link.Writer.Queue(duty);
            }
        }
    }
}
