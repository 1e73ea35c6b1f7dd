using System.Net.Http.Headers;
using System.Text.Json;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Logging;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage.Disks;
using FieldKit.Testing;
using Microsoft.Extensions.Logging;

namespace FieldKit.Gateway.Tests.Hosting;

/// <summary>A whole gateway in this process, on free loopback ports and a scratch folder.</summary>
internal sealed class TestGateway : IAsyncDisposable
{
    /// <summary>Two rooms with a door between them; the hall needs two sensors and has two.</summary>
    public const string Plan = """
        name: flat
        sensors: [{id: heat, range: 8}]
        rooms:
          - {id: hall, box: [0, 0, 6, 4], z: [0, 3], k: 2}
          - {id: 'a/b %2F <b>', box: [6, 0, 10, 4], z: [0, 3]}
        openings: [{box: [5.9, 1.5, 6.1, 2.5], z: [0, 2]}]
        positions:
          - {id: hall-01, at: [2, 2, 3]}
          - {id: hall-02, at: [4, 2, 3]}
          - {id: =den, at: [8, 2, 3]}
        """;

    public const string Den = "a/b %2F <b>";

    private readonly StringWriter _log = new();
    private LogWriter _logs = null!;
    private RunningGateway _running = null!;

    public ScratchFolder Folder { get; } = new();

    public StallingClock Clock { get; } = new();

    public IDisk? Disk { get; private init; }

    public GatewaySettings Settings { get; private set; } = null!;

    public GatewayParts Parts => _running.Parts;

    /// <summary>With the administrator's token, when there is one.</summary>
    public HttpClient Http { get; private set; } = null!;

    public string Token => File.ReadAllText(Folder.PathOf("data/admin-token")).Trim();

    public static async Task<TestGateway> StartAsync(Func<GatewaySettings, GatewaySettings>? change = null, IDisk? disk = null)
    {
        var gateway = new TestGateway { Disk = disk };
        gateway.Settings = new GatewaySettings
        {
            Data = gateway.Folder.PathOf("data"),
            Plan = gateway.Folder.Write("plan.yaml", Plan),
            Http = "127.0.0.1:0",
            Mqtt = "127.0.0.1:0",
            LostAfter = 300,
            Planner = new PlannerSettings { Path = gateway.Folder.PathOf("no-planner") },
        };
        await gateway.OpenAsync(change);
        return gateway;
    }

    public async Task RestartAsync(Func<GatewaySettings, GatewaySettings>? change = null)
    {
        await StopAsync();
        await OpenAsync(change);
    }

    /// <summary>Returns all that was logged.</summary>
    public async Task<string> StopAsync()
    {
        Http.Dispose();
        await _running.DisposeAsync();
        _logs.Dispose();
        return _log.ToString();
    }

    public HttpClient ClientWith(string? token)
    {
        var http = new HttpClient(
            new HttpClientHandler { UseProxy = false })
        { BaseAddress = new Uri(_running.Http, "/api/v1/") };
        http.DefaultRequestHeaders.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        return http;
    }

    /// <summary>Runs <c>credentials</c> on the data folder, and returns what it printed.</summary>
    public async Task<string> CredentialsAsync(params string[] arguments)
    {
        using var output = new StringWriter();
        Assert.Equal(0, await Program.RunAsync(["credentials", .. arguments, "--data", Settings.Data!], output, output));
        return output.ToString().Trim();
    }

    public ValueTask SendAsync(params Observation[] observations) => Parts.Inbox.ReceiveAsync(new Delivery(observations));

    /// <summary>Has every node report, and waits until that shows.</summary>
    public async Task<JsonElement> CoverAsync()
    {
        await SendAsync([.. Parts.Live.Snapshot.Positions.Select(position => new Reading(position.Node!) { Temperature = 21 })]);
        return await Http.UntilAsync("coverage", coverage => coverage.Text("state") == "ok");
    }

    public async ValueTask DisposeAsync()
    {
        Clock.Resume();
        await StopAsync();
        Folder.Dispose();
    }

    private async Task OpenAsync(Func<GatewaySettings, GatewaySettings>? change)
    {
        Settings = change?.Invoke(Settings) ?? Settings;
        _logs = new LogWriter(_log, LogFormat.Json, LogLevel.Trace, Clock);
        _running = new RunningGateway(Settings, _logs, Clock) { Disk = Disk };
        await _running.StartAsync();
        Http = ClientWith(Settings.NoAuth ? null : Token);
    }
}
