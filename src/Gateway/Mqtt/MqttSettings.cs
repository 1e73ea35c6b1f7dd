using System.Net;
using System.Security.Cryptography.X509Certificates;
using FieldKit.Gateway.Dialects;

namespace FieldKit.Gateway.Mqtt;

/// <summary>How the gateway speaks MQTT.</summary>
internal sealed record MqttSettings
{
    /// <summary>Where the embedded broker listens; port 0 takes a free one.</summary>
    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 1883);

    /// <summary>With its private key; when set, the embedded broker speaks only TLS.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>The rest of the certificate's chain, for clients that know only its root.</summary>
    public X509Certificate2Collection? Intermediates { get; init; }

    /// <summary>When set, this broker is used instead of the embedded one.</summary>
    public OutsideBrokerSettings? Broker { get; init; }

    /// <summary>Whether zones are announced by Home Assistant discovery.</summary>
    public bool AnnounceZones { get; init; }

    public DialectSettings Dialects { get; init; } = new();

    public MqttLimits Limits { get; init; } = new();
}

/// <summary>A broker that somebody else runs. Not a record, so that printing it cannot show the password.</summary>
internal sealed class OutsideBrokerSettings
{
    /// <summary><c>mqtt://HOST:PORT</c> or <c>mqtts://HOST:PORT</c>.</summary>
    public required Uri Address { get; init; }

    public bool IsSecure => Address.Scheme == "mqtts";

    public int Port => Address.Port > 0 ? Address.Port : IsSecure ? 8883 : 1883;

    public string? User { get; init; }

    public string? Password { get; init; }

    /// <summary>The certificates that the broker's must chain to; null trusts the system's.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>With its private key, for a broker that asks for one.</summary>
    public X509Certificate2? ClientCertificate { get; init; }

    /// <summary>Names the persistent session; null means <c>fieldkit-&lt;site&gt;</c>.</summary>
    public string? ClientId { get; init; }
}
