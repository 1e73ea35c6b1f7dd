using MQTTnet.Adapter;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>
/// Cuts a stream into whole packets of bounded size. Its buffer grows with the bytes that really arrive, never with
/// the length that a packet declares.
/// </summary>
internal sealed class PacketReader(Stream stream)
{
    private const int Smallest = 512;

    /// <summary>A busy sender's buffer grows to this, so that one read takes many packets.</summary>
    private const int Busy = 16 << 10;

    private byte[] _buffer = new byte[Smallest];
    private int _start;
    private int _end;

    /// <summary>
    /// Takes the next packet if all of it has arrived. Throws <see cref="InvalidDataException"/> for one too large.
    /// </summary>
    public bool TryTake(int mostBytes, out ReceivedMqttPacket packet)
    {
        packet = default;
        var bytes = _buffer.AsSpan(_start.._end);
        var (header, length) = (1, 0);
        do
        {
            if (header == bytes.Length || bytes.IsEmpty)
            {
                return false;
            }

            length |= (bytes[header] & 0x7F) << (7 * (header - 1));
            if (header + 1 + length > mostBytes || (header == 4 && bytes[header] >= 0x80))
            {
                throw new InvalidDataException($"it sent a packet of more than {mostBytes} bytes");
            }
        }
        while (bytes[header++] >= 0x80);

        if (bytes.Length < header + length)
        {
            return false;
        }

        packet = new ReceivedMqttPacket(bytes[0], bytes.Slice(header, length).ToArray(), header + length);
        _start += header + length;
        return true;
    }

    /// <summary>Reads more of the stream; give the count to <see cref="Advance"/>.</summary>
    public ValueTask<int> ReadAsync()
    {
        var kept = _end - _start;
        var size = kept == _buffer.Length || (_end == _buffer.Length && _end < Busy) ? 2 * _buffer.Length
            : kept == 0 ? Math.Min(_buffer.Length, Busy)
            : _buffer.Length;
        if (size != _buffer.Length || _start > 0)
        {
            var next = size == _buffer.Length ? _buffer : new byte[size];
            _buffer.AsSpan(_start, kept).CopyTo(next);
            (_buffer, _start, _end) = (next, 0, kept);
        }

        return stream.ReadAsync(_buffer.AsMemory(_end));
    }

    /// <summary>
    /// Notes what <see cref="ReadAsync"/> gave. False at the end of the stream, even in the middle of a packet.
    /// </summary>
    public bool Advance(int count)
    {
        _end += count;
        return count > 0;
    }
}
