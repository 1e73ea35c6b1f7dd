using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Outside;

/// <summary>Opens connections to an outside broker.</summary>
internal sealed class Dialler(OutsideBrokerSettings settings, Topics topics, Intake intake)
{
    private readonly string _clientId = settings.ClientId ?? $"fieldkit-{Topics.Escape(topics.Site)}";

    /// <summary>The broker's host and port, and never its password.</summary>
    public string Name => $"{settings.Address.Host}:{settings.Port}";

    /// <summary>
    /// Tries MQTT 5, which lets any number of messages wait for the journal, and then 3.1.1. Throws
    /// <see cref="UnauthorizedAccessException"/> when the broker refuses the gateway.
    /// </summary>
    public async Task<BrokerConnection> ConnectAsync(bool lasting, Func<bool, ValueTask> setLive, CancellationToken stop)
    {
        Func<MqttProtocolVersion, MqttClientOptions> options = lasting ? Lasting : Passing;
        try
        {
            return await OpenAsync(options(MqttProtocolVersion.V500), setLive, stop);
        }
        catch (Exception error) when (error is NotSupportedException or MqttConnectingFailedException)
        {
            // An older broker says no in a way that MQTT 5 cannot read, or just hangs up.
            return await OpenAsync(options(MqttProtocolVersion.V311), setLive, stop);
        }
    }

    private async Task<BrokerConnection> OpenAsync(
        MqttClientOptions options, Func<bool, ValueTask> setLive, CancellationToken stop)
    {
        var connection = new BrokerConnection(topics, intake, setLive);
        try
        {
            return await connection.OpenAsync(options, stop).WaitAsync(options.Timeout, intake.Clock, stop) switch
            {
                MqttClientConnectResultCode.Success => connection,
                MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized =>
                    throw new UnauthorizedAccessException("it refused the gateway; check the user name and password"),
                MqttClientConnectResultCode.UnsupportedProtocolVersion or (MqttClientConnectResultCode)1 =>
                    throw new NotSupportedException("it speaks neither MQTT 5 nor 3.1.1"),
                var refusal => throw new UnauthorizedAccessException($"it refused the gateway: {refusal}"),
            };
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>The persistent session, in which the broker keeps readings while the gateway is away.</summary>
    private MqttClientOptions Lasting(MqttProtocolVersion version)
    {
        var options = Common(version).WithClientId(_clientId).WithCleanSession(false)
            .WithWillTopic(topics.Status).WithWillPayload("offline").WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        return version == MqttProtocolVersion.V500
            ? options.WithSessionExpiryInterval(uint.MaxValue).WithReceiveMaximum(ReceiptQueue.Capacity).Build()
            : options.Build();
    }

    /// <summary>A session that leaves nothing behind.</summary>
    private MqttClientOptions Passing(MqttProtocolVersion version) =>
        Common(version).WithClientId(_clientId + "-discovery").WithCleanSession().Build();

    private MqttClientOptionsBuilder Common(MqttProtocolVersion version)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Address.IdnHost, settings.Port)
            .WithProtocolVersion(version)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(15))
            .WithTimeout(TimeSpan.FromSeconds(15));
        if (settings.User is not null)
        {
            options.WithCredentials(settings.User, settings.Password);
        }

        return settings.IsSecure ? options.WithTlsOptions(Secure) : options;
    }

    private void Secure(MqttClientTlsOptionsBuilder tls)
    {
        // A building's network seldom reaches a revocation list.
        tls.UseTls().WithTargetHost(settings.Address.IdnHost).WithRevocationMode(X509RevocationMode.NoCheck);
        if (settings.Authorities is { } authorities)
        {
            tls.WithTrustChain(authorities);
        }

        if (settings.ClientCertificate is { } certificate)
        {
            tls.WithClientCertificates([certificate]);
        }
    }
}
