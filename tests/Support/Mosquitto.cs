using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace FieldKit.Testing;

/// <summary>The machine's Mosquitto, run on a free port of the loopback address with its files in a scratch folder.</summary>
internal sealed class Mosquitto : IDisposable
{
    private static readonly string? Program = new[] { "/usr/sbin", "/usr/local/sbin", "/opt/homebrew/sbin" }
        .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
        .Select(folder => Path.Combine(folder, "mosquitto"))
        .FirstOrDefault(File.Exists);

    private Process? _process;

    public Mosquitto()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        Port = ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    public static bool IsInstalled => Program is not null;

    public ScratchFolder Folder { get; } = new();

    public int Port { get; }

    public Process Process => _process ?? throw new InvalidOperationException("Mosquitto is not running.");

    /// <summary>Starts it with those lines of configuration, and waits until it listens.</summary>
    public async Task StartAsync(string configuration = "allow_anonymous true")
    {
        var file = Folder.Write(
            "mosquitto.conf",
            $"""
            user {Environment.UserName}
            log_dest none
            persistence_location {Folder.Root}/
            listener {Port} 127.0.0.1
            {configuration}

            """);
        var program = Program ?? throw new InvalidOperationException("Mosquitto is not installed.");
        _process = Process.Start(new ProcessStartInfo(program, ["-c", file]) { RedirectStandardError = true })!;
        for (var watch = Stopwatch.StartNew();
            !_process.HasExited && watch.Elapsed < TimeSpan.FromSeconds(30);
            await Task.Delay(20))
        {
            try
            {
                using var probe = new TcpClient();
                await probe.ConnectAsync(IPAddress.Loopback, Port);
                return;
            }
            catch (SocketException)
            {
                // Not yet.
            }
        }

        _process.Kill();
        throw new InvalidOperationException($"Mosquitto did not start: {await _process.StandardError.ReadToEndAsync()}");
    }

    /// <summary>As a crash would: it keeps nothing, and publishes no will.</summary>
    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        Folder.Dispose();
    }
}
