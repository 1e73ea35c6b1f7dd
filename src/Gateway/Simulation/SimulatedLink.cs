using System.Security.Cryptography.X509Certificates;
using FieldKit.Gateway.Mqtt;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;

namespace FieldKit.Gateway.Simulation;

/// <summary>How simulated nodes reach a gateway's broker.</summary>
internal sealed class SimulatedLink(string host, int port, string site)
{
    public Topics Topics { get; } = new(site);

    /// <summary>One that may publish as every node: an administrator's token, or a bridge's password.</summary>
    public string? Password { get; init; }

    public string User { get; init; } = "admin";

    /// <summary>When set, the link is TLS, and the broker's certificate must be one of these or chain to one.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <exception cref="MqttCommunicationException">The broker cannot be reached, or refuses.</exception>
    public async Task ConnectAsync(IMqttClient client, string node, string? willTopic, CancellationToken cancel)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(host, port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"simulated-{Topics.Site}-{node}")
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(30))
            .WithTimeout(TimeSpan.FromSeconds(10));
        if (willTopic is not null)
        {
            options.WithWillTopic(willTopic).WithWillPayload("offline");
        }

        if (Password is not null)
        {
            options.WithCredentials(User, Password);
        }

        if (Authorities is not null)
        {
            options.WithTlsOptions(tls => tls.WithTrustChain(Authorities).WithRevocationMode(X509RevocationMode.NoCheck));
        }

        var answer = await client.ConnectAsync(options.Build(), cancel);
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new MqttCommunicationException($"it refused the connection ({answer.ResultCode})");
        }
    }
}
