using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>One client's socket, as packets: bounded in size and rate, and with a deadline on the monotonic clock.</summary>
internal sealed class ClientLink : IDisposable
{
    /// <summary>After this many packets in a row the other connections get a turn.</summary>
    private const int PacketsPerTurn = 32;

    /// <summary>For the TLS handshake, and again for the CONNECT packet.</summary>
    private static readonly TimeSpan SignInTime = TimeSpan.FromSeconds(15);

    private readonly Socket _socket;
    private readonly Stream _stream;
    private readonly PacketReader _reader;
    private readonly TimeProvider _clock;
    private readonly TroubleLog _trouble;
    private long _waitingSince;
    private int _packets;

    public ClientLink(Socket socket, bool tls, int packetBytes, TimeProvider clock, TroubleLog trouble)
    {
        (_socket, _clock, _trouble, PacketBytes) = (socket, clock, trouble, packetBytes);
        var plain = new NetworkStream(socket, ownsSocket: true);
        _stream = tls ? new SslStream(plain) : plain;
        _reader = new PacketReader(_stream);
        _waitingSince = clock.GetTimestamp();
        Writer = new PacketWriter(_stream, Formatter, Drop);
        Remote = (IPEndPoint)socket.RemoteEndPoint!;
        Name = Remote.ToString();
    }

    public MqttPacketFormatterAdapter Formatter { get; } = new(new MqttBufferWriter(128, 1024));

    public PacketWriter Writer { get; }

    public IPEndPoint Remote { get; }

    /// <summary>What the log calls it.</summary>
    public string Name { get; set; }

    public int PacketBytes { get; set; }

    public RateLimit? Rate { get; set; }

    /// <summary>How long the next packet may take; null for ever.</summary>
    public TimeSpan? Patience { get; set; } = SignInTime;

    /// <summary>How often the socket has been read. Packets with the same count arrived together.</summary>
    public long Reads { get; private set; }

    public bool IsClosed { get; private set; }

    public bool IsMqtt5 => Formatter.ProtocolVersion == MqttProtocolVersion.V500;

    /// <summary>Time that the broker spends on a packet, or makes its sender wait, does not count.</summary>
    public bool IsOverdue =>
        Volatile.Read(ref _waitingSince) is var since and not long.MinValue && _clock.GetElapsedTime(since) > Patience;

    public Task SecureAsync(SslServerAuthenticationOptions options) => ((SslStream)_stream).AuthenticateAsServerAsync(options);

    /// <summary>Null when the connection has ended, for whatever reason.</summary>
    public async ValueTask<MqttPacket?> ReadAsync()
    {
        try
        {
            ReceivedMqttPacket packet;
            Volatile.Write(ref _waitingSince, _clock.GetTimestamp());
            while (!_reader.TryTake(PacketBytes, out packet))
            {
                Reads++;
                if (!_reader.Advance(await _reader.ReadAsync()))
                {
                    return null;
                }
            }

            Volatile.Write(ref _waitingSince, long.MinValue);
            if (Rate?.Take(packet.TotalLength) is { Ticks: > 0 } wait)
            {
                _trouble.Note(MqttCount.Slowed, Name, "it is over its rate");
                await Task.Delay(wait, _clock);
            }
            else if (++_packets % PacketsPerTurn == 0)
            {
                await Task.Yield();
            }

            return IsClosed ? null : Decode(packet);
        }
        catch (InvalidDataException error)
        {
            Drop(error.Message);
            return null;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return null;
        }
    }

    /// <summary>Closes the connection, and says why in the log.</summary>
    public void Drop(string cause)
    {
        if (!IsClosed)
        {
            _trouble.Note(MqttCount.Dropped, Name, cause);
            Close();
        }
    }

    /// <summary>Ends a read or a write that is under way.</summary>
    public void Close()
    {
        IsClosed = true;
        _socket.Dispose();
    }

    /// <summary>Gives the client a moment to take what is queued.</summary>
    public async Task CloseGentlyAsync()
    {
        await Writer.FlushAsync().WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        try
        {
            _socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The client went first.
        }

        Close();
    }

    public void Dispose() => _stream.Dispose();

    private MqttPacket Decode(ReceivedMqttPacket packet)
    {
        try
        {
            if (Formatter.ProtocolVersion == MqttProtocolVersion.Unknown)
            {
                Formatter.DetectProtocolVersion(packet);
            }

            return Formatter.Decode(packet) ?? throw new InvalidDataException();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The decoder throws whatever a broken packet happens to cause.
            throw new InvalidDataException("it sent something that is no MQTT packet", error);
        }
    }
}
