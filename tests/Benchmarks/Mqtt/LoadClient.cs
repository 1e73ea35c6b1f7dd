using System.Buffers.Binary;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace FieldKit.Benchmarks.Mqtt;

/// <summary>
/// An MQTT 3.1.1 sender on a bare socket, so that a benchmark measures the broker and not the client. One task may
/// send while another waits for acknowledgements. A lost connection throws <see cref="SocketException"/>.
/// </summary>
internal sealed class LoadClient : IDisposable
{
    private const int ConnAck = 2;
    private const int PubAck = 4;
    private const int SubAck = 9;

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly byte[] _input = new byte[1024];
    private byte[] _output = new byte[256];
    private int _received;
    private int _queued;

    /// <summary>How many QoS 1 messages have been queued or sent.</summary>
    public long Published { get; private set; }

    /// <summary>How many of them have been acknowledged; a broker does so in order.</summary>
    public long Acknowledged { get; private set; }

    /// <summary>With <paramref name="willTopic"/>, disposing the client fires the will <c>offline</c>.</summary>
    public static async Task<LoadClient> ConnectAsync(EndPoint broker, string clientId, string? willTopic = null)
    {
        var client = new LoadClient();
        await client._socket.ConnectAsync(broker);
        byte[] will = willTopic is null ? [] : [.. Text(willTopic), .. Text("offline")];
        var flags = (byte)(willTopic is null ? 0x02 : 0x06);
        byte[] body = [.. Text("MQTT"), 4, flags, 0, 0, .. Text(clientId), .. will];
        body.CopyTo(client.Reserve(0x10, body.Length));
        await client.FlushAsync();
        await client.WaitForAsync(ConnAck);
        return client;
    }

    /// <summary>A reading that differs from the one before it.</summary>
    public static string Reading(long seq) => string.Create(
        CultureInfo.InvariantCulture,
        $$"""{"temperature":21.{{seq % 10}},"battery":87,"rssi":-61,"boot":1,"seq":{{seq}}}""");

    /// <summary>Subscribes at QoS 0. What arrives is skipped.</summary>
    public async Task SubscribeAsync(string filter)
    {
        byte[] body = [0xFF, 0xFF, .. Text(filter), 0];
        body.CopyTo(Reserve(0x82, body.Length));
        await FlushAsync();
        await WaitForAsync(SubAck);
    }

    /// <summary>Sends at QoS 1 and waits until everything sent has been acknowledged.</summary>
    public async ValueTask PublishAsync(string topic, string payload)
    {
        Queue(topic, payload);
        await FlushAsync();
        await WaitUntilInFlightAsync(0);
    }

    /// <summary>Adds a message to what <see cref="FlushAsync"/> will send.</summary>
    public void Queue(string topic, string payload, bool acknowledged = true)
    {
        var topicBytes = Encoding.UTF8.GetByteCount(topic);
        var payloadAt = 2 + topicBytes + (acknowledged ? 2 : 0);
        var body = Reserve(acknowledged ? 0x32 : 0x30, payloadAt + Encoding.UTF8.GetByteCount(payload));
        BinaryPrimitives.WriteUInt16BigEndian(body, (ushort)topicBytes);
        Encoding.UTF8.GetBytes(topic, body[2..]);
        if (acknowledged)
        {
            BinaryPrimitives.WriteUInt16BigEndian(body[(2 + topicBytes)..], (ushort)(1 + (Published++ % 65_000)));
        }

        Encoding.UTF8.GetBytes(payload, body[payloadAt..]);
    }

    public async ValueTask FlushAsync()
    {
        for (var sent = 0; sent < _queued;)
        {
            sent += await _socket.SendAsync(_output.AsMemory(sent.._queued));
        }

        _queued = 0;
    }

    /// <summary>Reads acknowledgements until at most that many messages still wait for one.</summary>
    public async ValueTask WaitUntilInFlightAsync(int most)
    {
        while (Published - Acknowledged > most)
        {
            Parse(await _socket.ReceiveAsync(_input.AsMemory(_received)), wanted: PubAck);
        }
    }

    public void Dispose() => _socket.Dispose();

    private static byte[] Text(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        return [(byte)(bytes.Length >> 8), (byte)bytes.Length, .. bytes];
    }

    private async Task WaitForAsync(int type)
    {
        var found = false;
        while (!found)
        {
            found = Parse(await _socket.ReceiveAsync(_input.AsMemory(_received)), type);
        }
    }

    private Span<byte> Reserve(int header, int length)
    {
        if (_output.Length < _queued + length + 5)
        {
            Array.Resize(ref _output, 2 * (_queued + length + 5));
        }

        _output[_queued++] = (byte)header;
        var rest = length;
        for (; rest > 127; rest >>= 7)
        {
            _output[_queued++] = (byte)(rest | 0x80);
        }

        _output[_queued++] = (byte)rest;
        _queued += length;
        return _output.AsSpan(_queued - length, length);
    }

    /// <summary>Takes the whole packets among the bytes received, and says whether one had the wanted type.</summary>
    private bool Parse(int count, int wanted)
    {
        if (count == 0)
        {
            throw new SocketException((int)SocketError.ConnectionReset);
        }

        var found = false;
        var rest = _input.AsSpan(0, _received + count);
        while (rest.Length >= 2)
        {
            // A duty is the largest packet that arrives, so its length takes two bytes at most.
            var size = rest[1] < 128 ? 2 + rest[1] : rest.Length < 3 ? 3 : 3 + (rest[1] & 127) + (rest[2] << 7);
            if (rest.Length < size)
            {
                break;
            }

            var type = rest[0] >> 4;
            if (type == ConnAck && rest[3] != 0)
            {
                throw new SocketException((int)SocketError.ConnectionRefused);
            }

            found |= type == wanted;
            Acknowledged += type == PubAck ? 1 : 0;
            rest = rest[size..];
        }

        rest.CopyTo(_input);
        _received = rest.Length;
        return found;
    }
}
