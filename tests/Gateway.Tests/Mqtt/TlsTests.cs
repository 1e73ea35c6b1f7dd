using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Testing;
using MQTTnet;
using MQTTnet.Packets;

namespace FieldKit.Gateway.Tests.Mqtt;

public class TlsTests
{
    [Fact]
    public async Task WithACertificateTheEmbeddedBrokerSpeaksOnlyTls()
    {
        using var certificate = Certificate();
        await using var gateway = await TestTransport.StartAsync(new MqttSettings { Certificate = certificate });
        using var plain = new WireClient(gateway.Port);
        plain.Send(new MqttConnectPacket { ClientId = "plain" });
        await Wait.UntilAsync(() => gateway.Transport.Counters[MqttCount.Dropped] == 1);

        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", gateway.Port)
            .WithTlsOptions(tls => tls.WithTrustChain([certificate]).WithRevocationMode(X509RevocationMode.NoCheck))
            .Build());
        await client.PublishStringAsync("fieldkit/lab/node/a/reading", """{"temperature":20}""");

        Assert.Equal(20, (await gateway.HearsAsync<Reading>()).Temperature);
    }

    [Theory]
    [InlineData("right", "127.0.0.1", true, null)]
    [InlineData("wrong", "127.0.0.1", true, "check the user name and password")]
    [InlineData("right", "127.0.0.1", false, "certificate")]
    [InlineData("right", "localhost", true, "certificate")]
    public async Task AnOutsideBrokerIsUsedOnlyWithItsTrueCertificateAndTheRightPassword(
        string password, string host, bool trusted, string? fault)
    {
        using var certificate = Certificate();
        using var other = Certificate();
        using var broker = new Mosquitto();
        var salt = RandomNumberGenerator.GetBytes(12);
        var hash = SHA512.HashData([.. "right"u8, .. salt]);
        var passwords = $"gateway:$6${Convert.ToBase64String(salt)}${Convert.ToBase64String(hash)}\n";
        await broker.StartAsync($"""
            certfile {broker.Folder.Write("cert.pem", certificate.ExportCertificatePem())}
            keyfile {broker.Folder.Write("key.pem", certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem())}
            password_file {broker.Folder.Write("passwords", passwords)}
            """);
        var settings = new OutsideBrokerSettings
        {
            Address = new Uri($"mqtts://{host}:{broker.Port}"),
            User = "gateway",
            Password = password,
            Authorities = [trusted ? certificate : other],
        };

        await using var gateway = await TestTransport.StartAsync(new MqttSettings { Broker = settings });

        await Wait.UntilAsync(
            () => fault is null ? gateway.Transport.Fault is null : gateway.Transport.Counters[MqttCount.Reconnects] > 0);
        Assert.Contains(fault ?? "", gateway.Transport.Fault ?? "", StringComparison.Ordinal);
        Assert.DoesNotContain(gateway.LogLines, line => line.Contains(password, StringComparison.Ordinal));
    }

    private static X509Certificate2 Certificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=broker", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }
}
