using System.Buffers;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>Queues packets from any thread without waiting, and writes all that is queued in one go.</summary>
/// <param name="stream">The connection.</param>
/// <param name="formatter">Encodes for the client's protocol version.</param>
/// <param name="fail">Drops the connection for that cause.</param>
internal sealed class PacketWriter(Stream stream, MqttPacketFormatterAdapter formatter, Action<string> fail)
{
    /// <summary>
    /// A client that leaves this much unread is dropped. Messages wait in their session, so these are its answers.
    /// </summary>
    private const int MostUnreadBytes = 1 << 20;

    /// <summary>A buffer that has grown past this is not kept for the next write.</summary>
    private const int KeptBytes = 4 << 10;

    private readonly Lock _lock = new();
    private ArrayBufferWriter<byte> _queued = new();
    private ArrayBufferWriter<byte> _writing = new();
    private Task? _flushing;
    private int _largest;
    private bool _failed;

    /// <summary>The largest packet that the client takes; a larger one is skipped, as MQTT 5 asks.</summary>
    public long MostBytes { get; set; } = long.MaxValue;

    /// <summary>Whether so much is queued that a caller who can wait should <see cref="FlushAsync"/>.</summary>
    public bool IsBehind => _queued.WrittenCount > 32 << 10;

    /// <summary>False when the packet will not be sent.</summary>
    public bool Queue(MqttPacket packet)
    {
        lock (_lock)
        {
            if (!_failed && packet is not MqttPublishPacket && _queued.WrittenCount > MostUnreadBytes + _largest)
            {
                _failed = true;
                ThreadPool.QueueUserWorkItem(_ => fail("it does not read what it is sent"));
            }

            var encoded = formatter.Encode(packet);
            var fits = !_failed && encoded.Length <= MostBytes;
            if (fits)
            {
                _largest = Math.Max(_largest, encoded.Length);
                _queued.Write(encoded.Packet);
                foreach (var part in encoded.Payload)
                {
                    _queued.Write(part.Span);
                }

                _flushing ??= Task.Run(WriteAsync);
            }

            formatter.Cleanup();
            return fits;
        }
    }

    /// <summary>Completes when nothing is left to write, or the connection has failed.</summary>
    public Task FlushAsync() => _flushing ?? Task.CompletedTask;

    private async Task WriteAsync()
    {
        try
        {
            while (TakeQueued())
            {
                await stream.WriteAsync(_writing.WrittenMemory);
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException or InvalidOperationException)
        {
            // What the client sent before it went may still be unread, so the reader is left to find the end.
            _failed = true;
        }
    }

    private bool TakeQueued()
    {
        lock (_lock)
        {
            _writing.ResetWrittenCount();
            (_writing, _queued) = (_queued, _writing.Capacity > KeptBytes ? new() : _writing);
            _flushing = _writing.WrittenCount > 0 ? _flushing : null;
            return _flushing is not null;
        }
    }
}
