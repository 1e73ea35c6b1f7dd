using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace FieldKit.Testing;

/// <summary><c>dist/fieldkit-gateway run</c> as a child process on free loopback ports, for tests and benchmarks.</summary>
internal sealed class GatewayProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = new();
    private readonly TaskCompletionSource<JsonElement> _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private GatewayProcess(ProcessStartInfo start)
    {
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => Note(line.Data);
        _process.BeginErrorReadLine();
    }

    /// <summary>Rooted at <c>/api/v1/</c>, with the administrator token. It trusts any certificate.</summary>
    public HttpClient Http { get; private set; } = null!;

    /// <summary>The root of the pages.</summary>
    public Uri Url { get; private set; } = null!;

    /// <summary>The embedded broker, or the outside one.</summary>
    public IPEndPoint Mqtt { get; private set; } = null!;

    /// <summary>The administrator token; null under <c>--no-auth</c>.</summary>
    public string? Token { get; private set; }

    public Process Process => _process;

    public string Log => string.Join('\n', _log);

    public static Task<GatewayProcess> StartAsync(string data, params string[] options) => StartAsync(data, options, _ => { });

    /// <summary>Returns when it is ready. The ports are free ones unless the options name them.</summary>
    public static async Task<GatewayProcess> StartAsync(string data, string[] options, Action<ProcessStartInfo> adjust)
    {
        string[] Free(string port) => options.Contains(port) ? [] : [port, "127.0.0.1:0"];

        var start = Built.Start(
            "fieldkit-gateway", ["run", "--data", data, "--log", "json", .. Free("--http"), .. Free("--mqtt"), .. options]);
        adjust(start);
        var gateway = new GatewayProcess(start);
        try
        {
            var ready = await gateway._ready.Task.WaitAsync(Wait.Patience);
            gateway.Connect(ready, options.Contains("--no-auth") ? null : Path.Combine(data, "admin-token"));
            return gateway;
        }
        catch
        {
            await gateway.DisposeAsync();
            throw;
        }
    }

    public Task<JsonElement> GetAsync(string route) => Http.GetJsonAsync(route);

    /// <summary>Asks again until the answer meets the condition, and returns that answer.</summary>
    public Task<JsonElement> UntilAsync(string route, Func<JsonElement, bool> condition) => Http.UntilAsync(route, condition);

    /// <summary>Sends SIGTERM and returns the exit status.</summary>
    public async Task<int> StopAsync()
    {
        using var signal = Process.Start("sh", ["-c", "kill -TERM $0", _process.Id.ToString(CultureInfo.InvariantCulture)]);
        await _process.WaitForExitAsync().WaitAsync(Wait.Patience);
        return _process.ExitCode;
    }

    /// <summary><c>kill -9</c>.</summary>
    public Task KillAsync()
    {
        _process.Kill(entireProcessTree: true);
        return _process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        Http?.Dispose();
        _process.Dispose();
    }

    private void Note(string? line)
    {
        if (line is null)
        {
            _ready.TrySetException(new InvalidOperationException($"The gateway ended before it was ready:\n{Log}"));
            return;
        }

        _log.Enqueue(line);
        if (line.Contains("\"message\":\"Ready:", StringComparison.Ordinal))
        {
            _ready.TrySetResult(JsonElement.Parse(Encoding.UTF8.GetBytes(line[line.IndexOf('{')..])));
        }
    }

    private void Connect(JsonElement ready, string? tokenFile)
    {
        Url = new Uri(ready.GetProperty("http").GetString()!);
        Mqtt = new IPEndPoint(IPAddress.Loopback, new Uri(ready.GetProperty("mqtt").GetString()!).Port);
        Token = File.Exists(tokenFile) ? File.ReadAllText(tokenFile).Trim() : null;
        var handler = new HttpClientHandler
        {
            UseProxy = false,
            ServerCertificateCustomValidationCallback = HttpClientHandler.DangerousAcceptAnyServerCertificateValidator,
        };
        Http = new HttpClient(handler) { BaseAddress = new Uri(Url, "/api/v1/") };
        Http.DefaultRequestHeaders.Authorization = Token is null ? null : new AuthenticationHeaderValue("Bearer", Token);
    }
}
