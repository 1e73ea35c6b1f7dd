using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Mqtt.Outside;

/// <summary>Keeps the gateway connected to a broker that somebody else runs. While it is not, no node counts.</summary>
internal sealed class OutsideBroker(OutsideBrokerSettings settings, Topics topics, Intake intake) : IBroker
{
    private const string LinkName = "the broker";

    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    /// <summary>For any answer. A connection that has lasted this long also counts as a success for the backoff.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly Dialler _dialler = new(settings, topics, intake);
    private readonly CancellationTokenSource _stop = new();
    private readonly SemaphoreSlim _telling = new(1);
    private Task _running = Task.CompletedTask;
    private volatile BrokerConnection? _connection;
    private volatile string _cause = "it is still connecting";
    private volatile bool _live;
    private bool _knowsDiscovery;

    public string? Fault => _live ? null : $"Nothing live comes from the MQTT broker at {_dialler.Name}: {_cause}.";

    public int Epoch { get; private set; }

    private IEnumerable<string> FirstFilters => intake.Dialects.DiscoveryFilters.Prepend(topics.Marker);

    /// <summary>Returns at once: a gateway starts, and says that it is blind, even when the broker is away.</summary>
    public Task StartAsync()
    {
        _running = Task.Run(RunAsync);
        return Task.CompletedTask;
    }

    /// <summary>Dropped while there is no connection: a late duty may be unsafe, and zones are sent afresh.</summary>
    public void Send(Outgoing message) => _connection?.Send(message);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task RunAsync()
    {
        await intake.TellAsync(new LinkChanged(LinkName, Up: false));
        var wait = FirstWait;
        while (!_stop.IsCancellationRequested)
        {
            var started = intake.Clock.GetTimestamp();
            try
            {
                await LearnDiscoveryAsync();
                _cause = await StayConnectedAsync();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                _cause = error is OperationCanceledException or TimeoutException
                    ? "it does not answer"
                    : error.GetBaseException().Message.TrimEnd('.');
            }

            _stop.Token.ThrowIfCancellationRequested();
            var worked = _live && intake.Clock.GetElapsedTime(started) > Patience;
            await SetLiveAsync(false);
            intake.Trouble.Note(MqttCount.Reconnects, _dialler.Name, _cause);

            // The jitter keeps a campus of gateways from all coming back at one moment.
            wait = worked ? FirstWait : wait;
            await Task.Delay(wait * (0.5 + (Random.Shared.NextDouble() / 2)), intake.Clock, _stop.Token);
            wait = wait * 2 < LongestWait ? wait * 2 : LongestWait;
        }
    }

    /// <summary>
    /// A resumed session starts with its backlog, and some of that can be read only with the retained discovery messages.
    /// So a passing session fetches those first.
    /// </summary>
    private async Task LearnDiscoveryAsync()
    {
        if (_knowsDiscovery)
        {
            return;
        }

        BrokerConnection passing;
        try
        {
            passing = await _dialler.ConnectAsync(lasting: false, _ => ValueTask.CompletedTask, _stop.Token);
        }
        catch (UnauthorizedAccessException)
        {
            return; // The broker may tie the credentials to one client id.
        }

        using var connection = passing;
        await InTime(connection.SubscribeAsync(FirstFilters, replay: true, _stop.Token));
        await InTime(connection.MarkAsync(_stop.Token));
        await Task.WhenAny(connection.CaughtUp, connection.Lost, Task.Delay(BacklogMarker.Period * 2, intake.Clock, _stop.Token));
        await InTime(connection.CloseAsync(_stop.Token));
        _knowsDiscovery = true;
    }

    /// <summary>Returns why the connection ended.</summary>
    private async Task<string> StayConnectedAsync()
    {
        using var connection = await _dialler.ConnectAsync(lasting: true, SetLiveAsync, _stop.Token);
        try
        {
            _cause = $"its backlog is not yet read, or it does not let the gateway write and read {topics.Marker}";
            await InTime(connection.SubscribeAsync(FirstFilters, replay: !_knowsDiscovery, _stop.Token));
            await InTime(connection.SayAsync("online", _stop.Token));
            _connection = connection;
            Epoch++;
            return await WatchAsync(connection);
        }
        finally
        {
            _connection = null;
            if (_stop.IsCancellationRequested)
            {
                // If this fails, the will says the same.
                await SayFarewellAsync(connection).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task<string> WatchAsync(BrokerConnection connection)
    {
        var (version, markedAt) = ((int?)null, (long?)null);
        while (!connection.Lost.IsCompleted)
        {
            if (version != intake.Dialects.FiltersVersion)
            {
                version = intake.Dialects.FiltersVersion;
                var subscribing = connection.SubscribeAsync(intake.Dialects.Filters(), replay: false, _stop.Token);
                await InTime(subscribing);
                foreach (var refused in await subscribing)
                {
                    intake.Trouble.Note(MqttCount.Denied, refused, "the broker refused the subscription");
                }
            }

            if (markedAt is not { } at || intake.Clock.GetElapsedTime(at) >= BacklogMarker.Period)
            {
                markedAt = intake.Clock.GetTimestamp();
                await InTime(connection.MarkAsync(_stop.Token));
            }

            if (connection.Silence > Patience || (connection.HasWithheld && intake.CanStore))
            {
                return connection.HasWithheld ? "it is asked again for what could not be stored" : _cause;
            }

            if (_live && !connection.IsLive)
            {
                _cause = "it is silent, or its messages arrive late";
                await SetLiveAsync(false);
            }

            await Task.WhenAny(connection.Lost, Task.Delay(Tick, intake.Clock, _stop.Token));
            _stop.Token.ThrowIfCancellationRequested();
        }

        return await connection.Lost;
    }

    private static async Task SayFarewellAsync(BrokerConnection connection)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await connection.SayAsync("offline", limit.Token);
        await connection.CloseAsync(limit.Token);
    }

    private Task InTime(Task answer) => answer.WaitAsync(Patience, intake.Clock, _stop.Token);

    /// <summary>The receiving and the watching task both call this, and the monitor must hear them in one order.</summary>
    private async ValueTask SetLiveAsync(bool live)
    {
        if (live == _live)
        {
            return;
        }

        await _telling.WaitAsync();
        try
        {
            if (live != _live)
            {
                await intake.TellAsync(new LinkChanged(LinkName, live));
                _live = live;
            }
        }
        finally
        {
            _telling.Release();
        }
    }
}
