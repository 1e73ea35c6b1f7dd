using System.Buffers;
using System.Threading.Channels;
using FieldKit.Gateway.Dialects;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Outside;

/// <summary>
/// One connection to an outside broker. Each has a client of its own, so no acknowledgement strays onto the next.
/// </summary>
internal sealed class BrokerConnection : IDisposable
{
    /// <summary>Messages of the gateway's that wait to be sent. Past it the oldest goes: zones are repeated anyway.</summary>
    private const int MostQueued = 100_000;

    private const int FiltersPerPacket = 50;

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly TaskCompletionSource<string> _lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _caughtUp = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Channel<MqttApplicationMessageReceivedEventArgs> _stored =
        Channel.CreateUnbounded<MqttApplicationMessageReceivedEventArgs>();

    private readonly Channel<Outgoing> _outgoing = Channel.CreateBounded<Outgoing>(
        new BoundedChannelOptions(MostQueued) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly HashSet<string> _subscribed = [];
    private readonly Topics _topics;
    private readonly Intake _intake;
    private readonly Func<bool, ValueTask> _setLive;
    private readonly BacklogMarker _marker;
    private readonly ReceiptQueue _receipts;
    private Task _acknowledging = Task.CompletedTask;
    private long _heardAt;

    /// <summary><paramref name="setLive"/> is told, before each message, whether that message is live.</summary>
    public BrokerConnection(Topics topics, Intake intake, Func<bool, ValueTask> setLive)
    {
        (_topics, _intake, _setLive) = (topics, intake, setLive);
        _marker = new BacklogMarker(intake.Clock);
        _receipts = new ReceiptQueue(intake.Clock);
        _client.ApplicationMessageReceivedAsync += ReceiveAsync;
        _client.DisconnectedAsync += ended =>
        {
            _lost.TrySetResult(ended.Reason == MqttClientDisconnectReason.SessionTakenOver
                ? "another client has its client id; are there two gateways for this site?"
                : "the connection was lost");
            return Task.CompletedTask;
        };
    }

    /// <summary>Completes with the cause.</summary>
    public Task<string> Lost => _lost.Task;

    /// <summary>Completes when the backlog has first been read.</summary>
    public Task CaughtUp => _caughtUp.Task;

    public bool IsLive => _marker.IsLive;

    public bool HasWithheld => _receipts.HasWithheld;

    /// <summary>How long nothing at all has arrived.</summary>
    public TimeSpan Silence => _intake.Clock.GetElapsedTime(Volatile.Read(ref _heardAt));

    public async Task<MqttClientConnectResultCode> OpenAsync(MqttClientOptions options, CancellationToken cancellation)
    {
        var result = await _client.ConnectAsync(options, cancellation);
        _heardAt = _intake.Clock.GetTimestamp();
        _acknowledging = PumpAsync(_stored.Reader, message => message.AcknowledgeAsync(CancellationToken.None));
        _ = PumpAsync(
            _outgoing.Reader,
            message => PublishAsync(message, MqttQualityOfServiceLevel.AtMostOnce, CancellationToken.None));
        return result.ResultCode;
    }

    /// <summary>
    /// Subscribes to those filters that are new on this connection, and returns the ones that the broker refused.
    /// </summary>
    /// <param name="filters">What is wanted.</param>
    /// <param name="replay">Whether to be sent what is retained even if the session had the filter already.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<List<string>> SubscribeAsync(IEnumerable<string> filters, bool replay, CancellationToken cancellation)
    {
        var handling = !replay && _client.Options.ProtocolVersion == MqttProtocolVersion.V500
            ? MqttRetainHandling.SendAtSubscribeIfNewSubscriptionOnly
            : MqttRetainHandling.SendAtSubscribe;
        var refused = new List<string>();
        foreach (var some in filters.Where(_subscribed.Add).Chunk(FiltersPerPacket))
        {
            var options = new MqttClientSubscribeOptionsBuilder();
            foreach (var filter in some)
            {
                options.WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce, retainHandling: handling);
            }

            var result = await _client.SubscribeAsync(options.Build(), cancellation);
            refused.AddRange(result.Items
                .Where(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)
                .Select(item => item.TopicFilter.Topic));
        }

        return refused;
    }

    /// <summary>The marker goes at QoS 1, as the readings do: a broker need not keep different levels in order.</summary>
    public Task MarkAsync(CancellationToken cancellation) =>
        PublishAsync(new Outgoing(_topics.Marker, _marker.Next()), MqttQualityOfServiceLevel.AtLeastOnce, cancellation);

    public Task SayAsync(string status, CancellationToken cancellation) =>
        PublishAsync(new Outgoing(_topics.Status, status, Retain: true), MqttQualityOfServiceLevel.AtLeastOnce, cancellation);

    public void Send(Outgoing message) => _outgoing.Writer.TryWrite(message);

    /// <summary>Sends the acknowledgements that are due, and leaves without the will.</summary>
    public async Task CloseAsync(CancellationToken cancellation)
    {
        _stored.Writer.TryComplete();
        await _acknowledging.WaitAsync(cancellation);
        await _client.DisconnectAsync(
            new MqttClientDisconnectOptions { SessionExpiryInterval = _client.Options.SessionExpiryInterval },
            cancellation);
    }

    public void Dispose()
    {
        _lost.TrySetResult("the connection was closed");
        _stored.Writer.TryComplete();
        _outgoing.Writer.TryComplete();
        _client.Dispose();
    }

    private Task<MqttClientPublishResult> PublishAsync(
        Outgoing message, MqttQualityOfServiceLevel quality, CancellationToken cancellation) =>
        _client.PublishStringAsync(message.Topic, message.Payload, quality, message.Retain, cancellation);

    private async Task PumpAsync<T>(ChannelReader<T> queue, Func<T, Task> send)
    {
        try
        {
            await foreach (var item in queue.ReadAllAsync())
            {
                await send(item);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _lost.TrySetResult(error.Message);
        }
    }

    private async Task ReceiveAsync(MqttApplicationMessageReceivedEventArgs received)
    {
        received.AutoAcknowledge = false;
        if (Lost.IsCompleted)
        {
            return; // It cannot be acknowledged, so the broker will send it again.
        }

        Volatile.Write(ref _heardAt, _intake.Clock.GetTimestamp());
        var packet = received.ApplicationMessage;
        var receipt = packet.QualityOfServiceLevel == MqttQualityOfServiceLevel.AtMostOnce
            ? null
            : _receipts.Add(_ => _stored.Writer.TryWrite(received));
        var isMarker = packet.Topic == _topics.Marker;
        if (isMarker)
        {
            _marker.Returned(packet.ConvertPayloadToString() ?? "");
        }

        var live = IsLive;
        await _setLive(live);
        if (live)
        {
            _caughtUp.TrySetResult();
        }

        // A broker sets the retain flag only on what it replays, not on a live publish that it retains.
        var message = new Message(packet.Topic, packet.Payload.ToArray()) { History = !live || packet.Retain || packet.Dup };
        await _intake.DeliverAsync(isMarker ? [] : _intake.Read(message, acknowledged: receipt is not null), receipt);
    }
}
