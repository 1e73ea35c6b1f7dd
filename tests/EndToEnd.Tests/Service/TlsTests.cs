using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FieldKit.Testing;

namespace FieldKit.EndToEnd.Service;

public sealed class TlsTests : IDisposable
{
    private const string Plan =
        "{sensors: [{id: heat, range: 6}], targets: [{id: safe, at: [0, 0, 0]}], positions: [{id: a, at: [1, 1, 1]}]}";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task AGeneratedCertificateServesBothPortsWithThePrintedFingerprint()
    {
        var (data, plan) = (_folder.PathOf("data"), _folder.Write("plan.yaml", Plan));
        await using var gateway = await GatewayProcess.StartAsync(data, "--plan", plan, "--tls");
        var file = Path.Combine(data, "tls", "certificate.pem");
        using var certificate = X509CertificateLoader.LoadCertificateFromFile(file);

        Assert.Contains(BitConverter.ToString(certificate.GetCertHash(HashAlgorithmName.SHA256)).Replace('-', ':'), gateway.Log);
        await ShakeHandsAsync(gateway, certificate);
        string[] simulate = ["simulate", plan, "--mqtt", $"{gateway.Mqtt}", "--ca", file, "--time", "3"];
        Assert.Equal(2, (await Built.RunAsync("fieldkit-gateway", simulate)).ExitStatus);
        string[] signedIn = [.. simulate, "--password-file", Path.Combine(data, "admin-token")];
        Assert.Equal(0, (await Built.RunAsync("fieldkit-gateway", signedIn)).ExitStatus);
    }

    [Fact]
    public async Task AGivenCertificateIsServedWithItsChain()
    {
        using var root = Issue("root", by: null);
        using var intermediate = Issue("intermediate", root);
        using var leaf = Issue("localhost", intermediate);
        var chain = _folder.Write("chain.pem", $"{leaf.ExportCertificatePem()}\n{intermediate.ExportCertificatePem()}\n");
        var key = _folder.Write("key.pem", leaf.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());

        await using var gateway = await GatewayProcess.StartAsync(_folder.PathOf("data"), "--certificate", chain, "--key", key);

        await ShakeHandsAsync(gateway, root);
        var wrongKey = _folder.Write("wrong.pem", root.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        var refusal = await Built.RunAsync(
            "fieldkit-gateway", "run", "--data", _folder.PathOf("other"), "--certificate", chain, "--key", wrongKey);
        Assert.Equal(2, refusal.ExitStatus);
        Assert.StartsWith($"error: {chain}: ", refusal.Error);
    }

    /// <summary>Throws unless both ports prove to be localhost under this authority.</summary>
    private static async Task ShakeHandsAsync(GatewayProcess gateway, X509Certificate2 authority)
    {
        foreach (var port in (int[])[gateway.Url.Port, gateway.Mqtt.Port])
        {
            using var socket = new TcpClient();
            await socket.ConnectAsync(IPAddress.Loopback, port);
            await using var tls = new SslStream(socket.GetStream());
            var trust = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            trust.CustomTrustStore.Add(authority);
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions { TargetHost = "localhost", CertificateChainPolicy = trust });
        }
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? by)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(name != "localhost", false, 0, critical: true));
        if (by is null)
        {
            return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        }

        using var issued = request.Create(by, by.NotBefore, by.NotAfter, RandomNumberGenerator.GetBytes(8));
        return issued.CopyWithPrivateKey(key);
    }
}
