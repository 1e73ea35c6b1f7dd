using System.Net;
using System.Security.Cryptography.X509Certificates;
using FieldKit.Gateway.Api;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Hardware;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Security;
using FieldKit.Gateway.Storage;
using FieldKit.Gateway.Storage.Disks;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;
using Microsoft.Extensions.Hosting.Systemd;

namespace FieldKit.Gateway.Hosting;

/// <summary>The whole service: it starts the parts in order, joins them, and stops them in reverse.</summary>
internal sealed partial class RunningGateway(GatewaySettings settings, ILoggerFactory logs, TimeProvider clock)
    : IAsyncDisposable
{
    private readonly Stack<Func<ValueTask>> _stops = [];
    private readonly SystemdNotifier _systemd = new();
    private readonly ILogger _log = logs.CreateLogger("gateway");

    /// <summary>Adds the demo's routes to the API.</summary>
    public Action<IEndpointRouteBuilder>? DemoRoutes { get; init; }

    /// <summary>Takes the store's files in place of the data folder.</summary>
    public IDisk? Disk { get; init; }

    /// <summary>Set by <see cref="StartAsync"/>, as are the addresses.</summary>
    public GatewayParts Parts { get; private set; } = null!;

    public Uri Http { get; private set; } = null!;

    /// <summary>Null with an outside broker.</summary>
    public IPEndPoint? Mqtt => Parts.Mqtt.EndPoint;

    /// <summary>Dispose the gateway also when this throws.</summary>
    public async Task StartAsync()
    {
        // What the user gave is read first, so that a mistake in it leaves the data folder untouched.
        var folder = settings.DataFolder();
        var given = settings.Plan is null ? null : SiteDocument.Read(settings.Plan);
        var certificate = settings.Certificate is null ? null : Certificates.ReadWithKey(settings.Certificate, settings.Key);
        var mqttSettings = settings.ForMqtt() with { Intermediates = Certificates.IntermediatesIn(settings.Certificate) };

        var store = Stopped(
            Store.Open(Disk ?? DataFolder.Create(folder), folder, settings.Storage, clock, logs.CreateLogger("storage")));
        certificate ??= settings.Tls ? Certificates.Generated(folder, settings.Hosts) : null;
        var gatekeeper = settings.NoAuth ? null : OpenGatekeeper();

        var kept = new KeptState(store);
        var events = new EventLog(store);
        var monitor = new SiteMonitor(kept.ReadPlan(), settings.ForMonitor(), clock, kept.ReadState());
        var inbox = new Inbox(store);
        var mqtt = new MqttLink(
            mqttSettings with { Certificate = certificate }, inbox, gatekeeper, clock, logs.CreateLogger("mqtt"));
        var live = new LiveState(monitor.Snapshot, clock);
        Parts = new GatewayParts(live, inbox, events, store, mqtt, gatekeeper);

        // Both ports are taken before a new plan is kept, so that a start that fails changes nothing.
        var newPlan = given is not null && !kept.WasGiven(given) ? given : null;
        var http = Stopped(new HttpServer(settings, Parts, logs, clock));
        await Stopped(mqtt).StartAsync(newPlan ?? monitor.Snapshot.Plan);
        Http = await http.StartAsync(certificate, DemoRoutes);
        StartLoop(monitor, kept, newPlan);
        await kept.Synced.WaitAsync(TimeSpan.FromSeconds(2), clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        http.Open();
        Announce(certificate);
    }

    public async ValueTask DisposeAsync()
    {
        _systemd.Notify(ServiceState.Stopping);
        while (_stops.TryPop(out var stop))
        {
            try
            {
                await stop();
            }
            catch (Exception failure)
            {
                // The parts after it, the store above all, must still stop.
                LogNotStopped(_log, failure);
            }
        }
    }

    private T Stopped<T>(T part)
        where T : IAsyncDisposable
    {
        _stops.Push(part.DisposeAsync);
        return part;
    }

    private Gatekeeper OpenGatekeeper()
    {
        var log = logs.CreateLogger("security");
        var credentials = CredentialStore.Open(settings.DataFolder(), clock, log);

        // Sign-ins look for a change themselves; this ends the connections and logins of what was revoked.
        Stopped(clock.CreateTimer(_ => credentials.Refresh(), null, TimeSpan.Zero, TimeSpan.FromSeconds(1)));
        return new Gatekeeper(credentials, clock, log);
    }

    private void StartLoop(SiteMonitor monitor, KeptState kept, Site? newPlan)
    {
        var (live, inbox, events, store, mqtt, gatekeeper) = Parts;
        var log = logs.CreateLogger("monitor");
        var planner = Stopped(new PlannerRuns(new Replanner(settings.Planner), inbox));
        var outputs = new Outputs(live, events, kept, mqtt, planner, log);
        var rounds = new Rounds(inbox, _systemd, clock);
        rounds.Watch("storage", () => store.Health.Fault);
        rounds.Watch("storage-warning", () => string.Join(' ', store.Health.Warnings));
        rounds.Watch("mqtt", () => mqtt.Fault);
        rounds.Watch("credentials", () => gatekeeper?.Store.Fault);
        rounds.Watch("resume", () => kept.Fault);
        rounds.Watch(
            "no-plan",
            () => KeptState.IsPlan(live.Snapshot.Plan) ? null : "There is no plan yet: upload one, or start with --plan.");
        outputs.Stepped += _ => rounds.MakeIfDue();
        StartHardware(outputs, rounds);

        var apply = newPlan is null ? null : new ApplyPlan(newPlan);
        if (apply is not null && monitor.Execute(apply) is { Outcome: not Outcome.Done } refusal)
        {
            throw new InputException(settings.Plan!, refusal.Message);
        }

        var first = monitor.Step();
        outputs.Carry(monitor.Snapshot, first, apply);
        if (newPlan is not null)
        {
            kept.RememberGiven(newPlan);
        }

        var loop = new MonitorLoop(monitor, inbox, new Intake(monitor, store), outputs, clock, log);
        loop.Start();
        _stops.Push(async () => await loop.StopAsync().WaitAsync(TimeSpan.FromSeconds(10)));
    }

    private void StartHardware(Outputs outputs, Rounds rounds)
    {
        var window = Parts.Gatekeeper?.Enrolment;
        var report = TimeSpan.FromSeconds(settings.Report);
        var hardware = new LocalHardware(
            settings.Hardware, report, Parts.Inbox.Observe, () => window?.Open(EnrolmentWindow.Usual), clock);
        _stops.Push(() => new ValueTask(Task.Run(hardware.Dispose)));
        rounds.Watch("hardware", () => hardware.Fault);
        outputs.Stepped += snapshot => hardware.Show(snapshot, Parts.Health.Healthy, enrolling: window?.ClosesAt is not null);
    }

    private void Announce(X509Certificate2? certificate)
    {
        if (certificate is not null)
        {
            var fingerprint = Certificates.Fingerprint(certificate);
            LogFingerprint(_log, fingerprint);
        }

        var plan = Parts.Live.Snapshot.Plan;
        var broker = Mqtt is null ? settings.Broker! : $"{(certificate is null ? "mqtt" : "mqtts")}://{Mqtt}";
        LogReady(_log, plan.Name, plan.Positions.Length, Http, broker);
        _systemd.Notify(ServiceState.Ready);
    }

    [LoggerMessage(LogLevel.Information, "Ready: {Site} with {Positions} positions, at {Http} and {Mqtt}")]
    private static partial void LogReady(ILogger log, string site, int positions, Uri http, string mqtt);

    [LoggerMessage(LogLevel.Information, "The SHA-256 fingerprint of the TLS certificate is {Fingerprint}")]
    private static partial void LogFingerprint(ILogger log, string fingerprint);

    [LoggerMessage(LogLevel.Error, "A part did not stop cleanly")]
    private static partial void LogNotStopped(ILogger log, Exception failure);
}
