using System.Net;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Mqtt;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Hosting;

/// <summary>Keeps an MQTT transport running under the site's name, which a new plan may change.</summary>
internal sealed class MqttLink(
    MqttSettings settings, Inbox inbox, IMqttCredentials? credentials, TimeProvider clock, ILogger log)
    : IAsyncDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private volatile MqttTransport? _transport;
    private volatile string? _notStarted = "MQTT is starting.";
    private string? _site;

    /// <summary>Where the embedded broker listens; null with an outside one.</summary>
    public IPEndPoint? EndPoint { get; private set; }

    /// <summary>Completes when the last change of name has been tried.</summary>
    public Task Renamed { get; private set; } = Task.CompletedTask;

    public string? Fault => _transport is { } transport ? transport.Fault : _notStarted;

    public int Connections => _transport?.Connections ?? 0;

    public long Total(MqttCount count) => _transport?.Counters[count] ?? 0;

    public async Task StartAsync(Site plan)
    {
        var here = settings with { Listen = EndPoint ?? settings.Listen };
        try
        {
            var transport = await MqttTransport.StartAsync(here, plan, inbox, credentials, clock, log);
            (EndPoint, _site, _transport) = (transport.EndPoint, plan.Name, transport);
        }
        catch (IOException failure)
        {
            throw new InputException("--mqtt", failure.Message);
        }
    }

    /// <summary>Called by the monitor's thread alone.</summary>
    public void Publish(Snapshot snapshot, IReadOnlyList<Duty> duties)
    {
        if (snapshot.Plan.Name != _site && Renamed.IsCompleted)
        {
            var old = _transport;
            (_site, _transport) = (null, null);
            Renamed = Task.Run(() => RestartAsync(old, snapshot.Plan));
        }

        if (_transport is { } transport)
        {
            transport.Publish(snapshot);
            foreach (var duty in duties)
            {
                transport.Send(duty);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Renamed;
        if (_transport is { } transport)
        {
            await transport.DisposeAsync();
        }
    }

    private async Task RestartAsync(MqttTransport? old, Site plan)
    {
        try
        {
            await (old?.DisposeAsync() ?? default);
            await StartAsync(plan);
        }
        catch (InputException failure)
        {
            _notStarted = failure.Errors[0].Cause;
            await Task.Delay(RetryAfter, clock);
        }
    }
}
