using System.Net;
using System.Text;
using System.Threading.Channels;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>The gateway's own broker, for MQTT 3.1.1 and 5.</summary>
internal sealed class EmbeddedBroker : IBroker
{
    private static readonly TimeSpan SweepPeriod = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RecheckPeriod = TimeSpan.FromSeconds(3);

    private readonly Channel<Outgoing> _outgoing = Channel.CreateUnbounded<Outgoing>(new() { SingleReader = true });
    private readonly IMqttCredentials? _credentials;
    private readonly BrokerParts _parts;
    private readonly Listener _listener;
    private readonly Accounts _accounts;
    private readonly Doorway _doorway;
    private readonly PeriodicTimer _sweeps;
    private Task _sending = Task.CompletedTask;
    private Task _sweeping = Task.CompletedTask;

    public EmbeddedBroker(MqttSettings settings, Topics topics, IMqttCredentials? credentials, Intake intake)
    {
        _credentials = credentials;
        _listener = new Listener(settings, intake);
        _parts = new BrokerParts(settings.Limits, topics, intake, new Router(settings.Limits, intake.Trouble), new DutyRoutes());
        _accounts = new Accounts(settings.Limits, intake.Clock);
        _doorway = new Doorway(_parts, _accounts, credentials, settings.Dialects.DiscoveryPrefix);
        _sweeps = new PeriodicTimer(SweepPeriod, intake.Clock);
    }

    public IPEndPoint EndPoint => _listener.EndPoint;

    public int Connections => _listener.Count;

    public string? Fault =>
        (_sending.Exception ?? _sweeping.Exception)?.InnerException is { } error
            ? $"The MQTT broker has failed: {error.Message}"
            : null;

    public int Epoch => 0;

    public async Task StartAsync()
    {
        await _parts.Router.StartAsync();
        Send(new Outgoing(_parts.Topics.Status, "online", Retain: true));
        _sending = Task.Run(SendAllAsync);
        _sweeping = Task.Run(SweepAsync);
        _listener.Start(_doorway.ServeAsync);
    }

    public void Send(Outgoing message) => _outgoing.Writer.TryWrite(message);

    public async ValueTask DisposeAsync()
    {
        Send(new Outgoing(_parts.Topics.Status, "offline", Retain: true));
        if (!_outgoing.Writer.TryComplete())
        {
            return;
        }

        _sweeps.Dispose();
        await Task.WhenAll(_sending, _sweeping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _parts.Router.DrainAsync();
        await Task.WhenAll(_accounts.All().Select(client => client.DismissAsync(MqttDisconnectReasonCode.ServerShuttingDown)));
        await _listener.DisposeAsync();
        _parts.Router.Dispose();
    }

    private async Task SendAllAsync()
    {
        await foreach (var message in _outgoing.Reader.ReadAllAsync())
        {
            var packet = new MqttPublishPacket
            {
                Topic = message.Topic,
                PayloadSegment = Encoding.UTF8.GetBytes(message.Payload),
                Retain = message.Retain,
            };
            _parts.Duties.Send(packet);
            await _parts.Router.RouteAsync(MqttApplicationMessageFactory.Create(packet));
        }
    }

    private async Task SweepAsync()
    {
        var clock = _parts.Intake.Clock;
        var checkedAt = clock.GetTimestamp();
        while (await _sweeps.WaitForNextTickAsync())
        {
            foreach (var link in _listener.Links.Where(link => link.IsOverdue))
            {
                link.Drop("it has gone silent");
            }

            if (clock.GetElapsedTime(checkedAt) >= RecheckPeriod)
            {
                checkedAt = clock.GetTimestamp();
                _accounts.All().ForEach(Recheck);
            }
        }
    }

    private void Recheck(Client client)
    {
        if (_credentials?.IsStillValid(client.User, Encoding.UTF8.GetString(client.Password)) == false)
        {
            client.Link.Drop("its credentials have been revoked");
        }
        else if (client.Messages.HasWithheld && _parts.Intake.CanStore)
        {
            // MQTT resends an unacknowledged message only on a new connection.
            _ = client.DismissAsync(MqttDisconnectReasonCode.ServerBusy);
        }
    }
}
