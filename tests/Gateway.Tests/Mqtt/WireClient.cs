using System.Net;
using System.Net.Sockets;
using System.Text;
using FieldKit.Gateway.Mqtt.Embedded;
using FieldKit.Testing;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Tests.Mqtt;

/// <summary>A client that sends and reads single packets, so that a test sees exactly what is on the wire.</summary>
internal sealed class WireClient : IDisposable
{
    private readonly NetworkStream _stream;
    private readonly PacketReader _reader;
    private readonly MqttPacketFormatterAdapter _formatter;
    private ushort _lastId;

    public WireClient(int port, int version = 4)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Connect(IPAddress.Loopback, port);
        _stream = new NetworkStream(socket, ownsSocket: true);
        _reader = new PacketReader(_stream);
        _formatter = new MqttPacketFormatterAdapter((MqttProtocolVersion)version, new MqttBufferWriter(256, 65_535));
    }

    public MqttConnAckPacket Answer { get; private set; } = null!;

    public static async Task<WireClient> ConnectAsync(
        int port, string? user = null, int version = 4, string? will = null, Action<MqttConnectPacket>? change = null)
    {
        var client = new WireClient(port, version);
        var connect = new MqttConnectPacket
        {
            ClientId = Guid.NewGuid().ToString("N"),
            CleanSession = true,
            Username = user,
            Password = user is null ? null : "secret"u8.ToArray(),
            WillFlag = will is not null,
            WillTopic = will,
            WillMessage = "offline"u8.ToArray(),
        };
        change?.Invoke(connect);
        client.Send(connect);
        client.Answer = await client.NextAsync<MqttConnAckPacket>();
        return client;
    }

    public void Send(MqttPacket packet) => _stream.Write(_formatter.Encode(packet).ToArray());

    public void SendBytes(params byte[] bytes) => _stream.Write(bytes);

    public MqttPublishPacket Publish(string topic, string payload, int qos = 0, bool retain = false)
    {
        var packet = new MqttPublishPacket
        {
            Topic = topic,
            PayloadSegment = Encoding.UTF8.GetBytes(payload),
            QualityOfServiceLevel = (MqttQualityOfServiceLevel)qos,
            PacketIdentifier = qos == 0 ? default : ++_lastId,
            Retain = retain,
        };
        Send(packet);
        return packet;
    }

    public async Task PublishAndWaitAsync(string topic, string payload, bool retain = false)
    {
        Publish(topic, payload, qos: 1, retain);
        await NextAsync<MqttPubAckPacket>();
    }

    /// <summary>Whether each filter was granted.</summary>
    public async Task<List<bool>> SubscribeAsync(params string[] filters)
    {
        Send(new MqttSubscribePacket
        {
            PacketIdentifier = ++_lastId,
            TopicFilters =
            [
                .. filters.Select(
                    filter =>
                        new MqttTopicFilter { Topic = filter, QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce }),
            ],
        });
        return [.. (await NextAsync<MqttSubAckPacket>()).ReasonCodes.Select(code => code <= MqttSubscribeReasonCode.GrantedQoS2)];
    }

    /// <summary>Shows that the broker has read all that was sent, and that it had nothing else to say.</summary>
    public async Task PingAsync()
    {
        Send(MqttPingReqPacket.Instance);
        await NextAsync<MqttPingRespPacket>();
    }

    public async Task<(string Topic, string Payload, bool Retain)> MessageAsync()
    {
        var message = await NextAsync<MqttPublishPacket>();
        if (message.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce)
        {
            Send(new MqttPubAckPacket { PacketIdentifier = message.PacketIdentifier });
        }

        return (message.Topic, Encoding.UTF8.GetString(message.Payload), message.Retain);
    }

    public async Task<T> NextAsync<T>() => Assert.IsType<T>(await NextAsync());

    /// <summary>Null once the broker has closed the connection.</summary>
    public async Task<MqttPacket?> NextAsync()
    {
        try
        {
            ReceivedMqttPacket packet;
            while (!_reader.TryTake(16 << 20, out packet))
            {
                if (!_reader.Advance(await _reader.ReadAsync().AsTask().WaitAsync(Wait.Patience)))
                {
                    return null;
                }
            }

            return _formatter.Decode(packet);
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Dispose() => _stream.Dispose();
}
