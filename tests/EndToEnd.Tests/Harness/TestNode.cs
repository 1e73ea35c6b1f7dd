using System.Net;
using System.Text.Json;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;

namespace FieldKit.Testing;

/// <summary>A node that a test steers one message at a time. Its id must need no escaping in a topic.</summary>
internal sealed class TestNode(string site, string id) : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<string> _duties = Channel.CreateUnbounded<string>();
    private long _seq;

    public bool IsConnected => _client.IsConnected;

    /// <summary>Connects with a will. Until it says that it is online, it cannot be told to sleep.</summary>
    public static async Task<TestNode> ConnectAsync(IPEndPoint broker, string site, string id, string? password = null)
    {
        var node = new TestNode(site, id);
        var options = new MqttClientOptionsBuilder().WithEndPoint(broker).WithClientId(id).WithTimeout(Wait.Patience)
            .WithWillTopic(node.Topic("status")).WithWillPayload("offline");
        var answer = await node._client.ConnectAsync(
            (password is null ? options : options.WithCredentials(id, password)).Build());
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            node.Dispose();
            throw new UnauthorizedAccessException($"The broker answered {answer.ResultCode}.");
        }

        return node;
    }

    public static Task<TestNode> ConnectAsync(GatewayProcess gateway, string site, string id) =>
        ConnectAsync(gateway.Mqtt, site, id, gateway.Token);

    /// <summary>Subscribes to its duty and says <c>online</c>.</summary>
    public async Task SayOnlineAsync()
    {
        _client.ApplicationMessageReceivedAsync += duty =>
            _duties.Writer.WriteAsync(duty.ApplicationMessage.ConvertPayloadToString()).AsTask();
        await _client.SubscribeAsync(Topic("duty"));
        await PublishAsync("status", "online");
    }

    public async Task<JsonElement> NextDutyAsync() =>
        JsonElement.Parse(await _duties.Reader.ReadAsync().AsTask().WaitAsync(Wait.Patience));

    /// <summary>Returns once the reading is acknowledged.</summary>
    public Task ReportAsync(double temperature) =>
        PublishAsync("reading", JsonSerializer.Serialize(new { temperature, boot = 1, seq = Interlocked.Increment(ref _seq) }));

    public Task PublishAsync(string leaf, string payload) =>
        _client.PublishStringAsync(Topic(leaf), payload, MqttQualityOfServiceLevel.AtLeastOnce);

    /// <summary>Closes the socket as a power cut would, so that the will fires.</summary>
    public void Dispose() => _client.Dispose();

    private string Topic(string leaf) => $"fieldkit/{site}/node/{id}/{leaf}";
}
