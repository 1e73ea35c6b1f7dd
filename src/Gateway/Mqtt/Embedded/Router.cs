using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>
/// MQTTnet's server, which keeps subscriptions and retained messages and passes messages on. It listens nowhere:
/// it is handed each client that has signed in. No session outlives its connection, so nothing is queued for the absent.
/// </summary>
internal sealed class Router : IMqttServerAdapter
{
    /// <summary>A subscriber this far behind is dropped; when it comes back it gets what is retained.</summary>
    private const int MostQueued = 50_000;

    /// <summary>What keeping a message costs beyond its topic and payload.</summary>
    private const int RetainedOverhead = 300;

    private readonly ConcurrentDictionary<string, RouterSession> _sessions = [];
    private readonly Dictionary<string, int> _retained = [];
    private readonly MqttServer _server;
    private readonly int _mostRetainedBytes;
    private readonly TroubleLog _trouble;
    private long _retainedBytes;
    private bool _disposed;

    public Router(MqttLimits limits, TroubleLog trouble)
    {
        (_mostRetainedBytes, _trouble) = (limits.RetainedBytes, trouble);
        var options = new MqttServerOptions
        {
            MaxPendingMessagesPerClient = MostQueued,
            PendingMessagesOverflowStrategy = MqttPendingMessagesOverflowStrategy.DropNewMessage,
        };

        // Its keep-alive check goes by the wall clock. Each link has its own instead.
        options.KeepAliveOptions.MonitorInterval = TimeSpan.FromHours(1);
        _server = new MqttServer(options, [this], new MqttNetNullLogger());
        _server.ClientSubscribedTopicAsync += subscription =>
        {
            _sessions.GetValueOrDefault(subscription.ClientId)?.Subscribed();
            return Task.CompletedTask;
        };
        _server.ApplicationMessageEnqueuedOrDroppedAsync += message =>
        {
            if (message.IsDropped && _sessions.TryGetValue(message.ReceiverClientId, out var session))
            {
                session.Link.Drop($"it is {MostQueued} messages behind");
            }

            return Task.CompletedTask;
        };
    }

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public FirstLevels Filters { get; } = new();

    public Task StartAsync() => _server.StartAsync();

    /// <summary>Runs a session until its connection ends. Each has an id of its own, so none takes over another.</summary>
    public async Task ServeAsync(RouterSession session)
    {
        _sessions[session.Id] = session;
        try
        {
            await ClientHandler!(session);
        }
        finally
        {
            _sessions.TryRemove(session.Id, out _);
        }
    }

    /// <summary>Passes on a client's message. <paramref name="session"/> is null for one with no session here.</summary>
    public Task RouteAsync(MqttPublishPacket packet, string? session)
    {
        if (!packet.Retain && !Filters.MayMatch(packet.Topic))
        {
            return Task.CompletedTask;
        }

        var message = MqttApplicationMessageFactory.Create(packet);
        (message.Dup, message.TopicAlias) = (false, 0);
        message.Retain = packet.Retain && MayRetain(packet);
        return RouteAsync(message, session);
    }

    /// <summary>Passes on a message with no limit on what it retains.</summary>
    public async Task RouteAsync(MqttApplicationMessage message, string? session = null)
    {
        // Kept before the filters are asked, so that a client that subscribes just now gets it one way or the other.
        if (message.Retain)
        {
            await _server.UpdateRetainedMessageAsync(message);
        }

        if (Filters.MayMatch(message.Topic))
        {
            await _server.InjectApplicationMessage(new(message) { SenderClientId = session ?? "" });
        }
    }

    /// <summary>Gives the sessions a moment to pass on what is queued.</summary>
    public async Task DrainAsync()
    {
        for (var tries = 0; tries < 50 && !_sessions.IsEmpty; tries++)
        {
            var sessions = await _server.GetSessionsAsync();
            var drained = sessions.All(session => session.PendingApplicationMessagesCount == 0);
            await Task.Delay(20);
            if (drained)
            {
                return;
            }
        }
    }

    public void Dispose()
    {
        // The server disposes of its adapters, and this is one.
        if (!Interlocked.Exchange(ref _disposed, true))
        {
            _server.Dispose();
        }
    }

    Task IMqttServerAdapter.StartAsync(MqttServerOptions options, IMqttNetLogger logger) => Task.CompletedTask;

    Task IMqttServerAdapter.StopAsync() => Task.CompletedTask;

    private bool MayRetain(MqttPublishPacket packet)
    {
        var size = packet.Payload.IsEmpty ? 0 : (int)packet.Payload.Length + (2 * packet.Topic.Length) + RetainedOverhead;
        lock (_retained)
        {
            var growth = size - _retained.GetValueOrDefault(packet.Topic);
            if (_retainedBytes + growth > _mostRetainedBytes)
            {
                _trouble.Note(
                    MqttCount.Denied, packet.Topic, $"it is not retained, since {_mostRetainedBytes} bytes already are");
                return false;
            }

            _retainedBytes += growth;
            _retained.Remove(packet.Topic);
            if (size > 0)
            {
                _retained[packet.Topic] = size;
            }

            return true;
        }
    }
}
