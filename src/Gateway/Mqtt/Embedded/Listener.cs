using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>Accepts connections on one address, up to the limit, and does the TLS handshake.</summary>
internal sealed class Listener : IAsyncDisposable
{
    private readonly ConcurrentDictionary<ClientLink, TaskCompletionSource> _links = [];
    private readonly MqttLimits _limits;
    private readonly Intake _intake;
    private readonly SslServerAuthenticationOptions? _tls;
    private readonly Socket _socket;
    private Task _accepting = Task.CompletedTask;
    private volatile bool _stopping;
    private int _count;

    /// <summary>Throws <see cref="IOException"/> when the address cannot be had.</summary>
    public Listener(MqttSettings settings, Intake intake)
    {
        (_limits, _intake) = (settings.Limits, intake);
        _tls = settings.Certificate is { } certificate
            ? new()
            {
                ServerCertificateContext = SslStreamCertificateContext.Create(
                    certificate, settings.Intermediates, offline: true),
            }
            : null;
        _socket = new Socket(settings.Listen.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            if (settings.Listen.Address.Equals(IPAddress.IPv6Any))
            {
                _socket.DualMode = true;
            }

            _socket.Bind(settings.Listen);
            _socket.Listen();
            EndPoint = (IPEndPoint)_socket.LocalEndPoint!;
        }
        catch (SocketException error)
        {
            _socket.Dispose();
            throw new IOException($"MQTT cannot listen on {settings.Listen}: {error.Message}", error);
        }
    }

    public IPEndPoint EndPoint { get; }

    public int Count => _count;

    public IEnumerable<ClientLink> Links => _links.Select(link => link.Key);

    /// <summary><paramref name="serve"/> runs for as long as its connection lasts.</summary>
    public void Start(Func<ClientLink, Task> serve) => _accepting = Task.Run(() => AcceptAsync(serve));

    public async ValueTask DisposeAsync()
    {
        _stopping = true;
        _socket.Dispose();
        await _accepting;
        var served = _links.Select(link => link.Value.Task).ToList();
        await Task.WhenAll(Links.Select(link => link.CloseGentlyAsync()));
        await Task.WhenAll(served).WaitAsync(TimeSpan.FromSeconds(5)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>A client with no MQTT keep-alive that loses power is still noticed, within about two minutes.</summary>
    private static void Tune(Socket socket)
    {
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 90);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 10);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 4);
    }

    private async Task AcceptAsync(Func<ClientLink, Task> serve)
    {
        while (!_stopping)
        {
            Socket? socket = null;
            try
            {
                socket = await _socket.AcceptAsync();
                Admit(socket, serve);
            }
            catch (Exception error) when (error is SocketException or IOException or ObjectDisposedException)
            {
                socket?.Dispose();
                if (socket is null && !_stopping)
                {
                    // Out of file descriptors, most likely: trying again at once would only spin.
                    _intake.Trouble.Note(MqttCount.Refused, EndPoint.ToString(), error.Message);
                    await Task.Delay(100);
                }
            }
        }
    }

    private void Admit(Socket socket, Func<ClientLink, Task> serve)
    {
        if (_count >= _limits.Connections)
        {
            _intake.Trouble.Note(
                MqttCount.Refused, $"{socket.RemoteEndPoint}", $"there are already {_limits.Connections} connections");
            socket.Dispose();
            return;
        }

        Tune(socket);
        var link = new ClientLink(socket, _tls is not null, _limits.NodePacketBytes, _intake.Clock, _intake.Trouble);
        _links[link] = new TaskCompletionSource();
        Interlocked.Increment(ref _count);
        _ = Task.Run(() => RunAsync(link, serve));
    }

    private async Task RunAsync(ClientLink link, Func<ClientLink, Task> serve)
    {
        try
        {
            if (_tls is not null)
            {
                await link.SecureAsync(_tls);
            }

            await serve(link);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            link.Drop(error is AuthenticationException or IOException ? "its TLS handshake failed" : error.Message);
        }
        finally
        {
            await link.CloseGentlyAsync();
            link.Dispose();
            Interlocked.Decrement(ref _count);
            _links.TryRemove(link, out var served);
            served?.SetResult();
        }
    }
}
