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
    private TaskCompletionSource? _flushed;
    private bool _isWriting;
    private int _largest;
    private bool _failed;

    /// <summary>The largest packet that the client takes; a larger one is skipped, as MQTT 5 asks.</summary>
    public long MostBytes { get; set; } = long.MaxValue;

    /// <summary>Whether so much is queued that a caller who can wait should <see cref="FlushAsync"/>.</summary>
    public bool IsBehind => _queued.WrittenCount > 32 << 10;

    /// <summary>False when the packet will not be sent.</summary>
    /// <param name="packet">What to send.</param>
    /// <param name="isLast">No other follows soon, so the write starts on this thread instead of waiting for company.</param>
    public bool Queue(MqttPacket packet, bool isLast = false)
    {
        bool starts;
        lock (_lock)
        {
            if (!Append(packet))
            {
                return false;
            }

            (starts, _isWriting) = (!_isWriting, true);
        }

        if (starts)
        {
            _ = isLast ? WriteAsync() : Task.Run(WriteAsync);
        }

        return true;
    }

    /// <summary>Completes when nothing is left to write, or the connection has failed.</summary>
    public Task FlushAsync()
    {
        lock (_lock)
        {
            return _isWriting ? (_flushed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task : Task.CompletedTask;
        }
    }

    private bool Append(MqttPacket packet)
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
        }

        formatter.Cleanup();
        return fits;
    }

    private async Task WriteAsync()
    {
        while (TakeQueued())
        {
            try
            {
                await stream.WriteAsync(_writing.WrittenMemory);
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException or InvalidOperationException)
            {
                // What the client sent before it went may still be unread, so the reader is left to find the end.
                _failed = true;
            }
        }
    }

    private bool TakeQueued()
    {
        lock (_lock)
        {
            _writing.ResetWrittenCount();
            (_writing, _queued) = (_queued, _writing.Capacity > KeptBytes ? new() : _writing);
            _isWriting = _writing.WrittenCount > 0 && !_failed;
            if (!_isWriting)
            {
                _flushed?.SetResult();
                _flushed = null;
            }

            return _isWriting;
        }
    }
}
