using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Outside;

/// <summary>How the gateway connects to an outside broker.</summary>
internal sealed class BrokerOptions(OutsideBrokerSettings settings, Topics topics)
{
    private readonly string _clientId = settings.ClientId ?? $"fieldkit-{Topics.Escape(topics.Site)}";

    /// <summary>The broker's host and port, and never its password.</summary>
    public string Name => $"{settings.Address.Host}:{Port}";

    /// <summary>MQTT 5 lets any number of messages wait for the journal; 3.1.1 is for a broker that lacks it.</summary>
    public MqttProtocolVersion Version { get; set; } = MqttProtocolVersion.V500;

    private bool IsSecure => settings.Address.Scheme == "mqtts";

    private int Port => settings.Address.Port > 0 ? settings.Address.Port : IsSecure ? 8883 : 1883;

    /// <summary>The persistent session, in which the broker keeps readings while the gateway is away.</summary>
    public MqttClientOptions Lasting()
    {
        var options = Common().WithClientId(_clientId).WithCleanSession(false)
            .WithWillTopic(topics.Status).WithWillPayload("offline").WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        return Version == MqttProtocolVersion.V500
            ? options.WithSessionExpiryInterval(uint.MaxValue).WithReceiveMaximum(ReceiptQueue.Capacity).Build()
            : options.Build();
    }

    /// <summary>A session that leaves nothing behind.</summary>
    public MqttClientOptions Passing() => Common().WithClientId(_clientId + "-discovery").WithCleanSession().Build();

    private MqttClientOptionsBuilder Common()
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Address.IdnHost, Port)
            .WithProtocolVersion(Version)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(15))
            .WithTimeout(TimeSpan.FromSeconds(15));
        if (settings.User is not null)
        {
            options.WithCredentials(settings.User, settings.Password);
        }

        return IsSecure ? options.WithTlsOptions(Secure) : options;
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
