using System.Net;
using System.Net.NetworkInformation;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Security;

/// <summary>Reads certificates from PEM files, and makes one for a gateway that was given none.</summary>
internal static class Certificates
{
    /// <summary>The first certificate in the file, with its private key; a null key is looked for in the same file.</summary>
    public static X509Certificate2 ReadWithKey(string certificate, string? key) =>
        Reading(
            certificate,
            "a PEM certificate with the key that was given",
            () => X509Certificate2.CreateFromPemFile(certificate, key));

    public static X509Certificate2Collection ReadAll(string path) => Reading(path, "PEM certificates", () =>
    {
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(path);
        return all.Count > 0 ? all : throw new CryptographicException("it holds none");
    });

    /// <summary>The certificates after the first, which a client needs to reach its authority.</summary>
    public static X509Certificate2Collection? IntermediatesIn(string? path) => path is null ? null : [.. ReadAll(path).Skip(1)];

    /// <summary>The certificate in <c>tls/</c> of the data folder, made on first use and when it is damaged.</summary>
    public static X509Certificate2 Generated(string dataFolder, IEnumerable<string> hosts)
    {
        var folder = Directory.CreateDirectory(Path.Combine(dataFolder, "tls")).FullName;
        var (certificate, key) = (Path.Combine(folder, "certificate.pem"), Path.Combine(folder, "key.pem"));
        try
        {
            return X509Certificate2.CreateFromPemFile(certificate, key);
        }
        catch (Exception failure) when (failure is FileNotFoundException or CryptographicException or ArgumentException)
        {
            // RSA, because an ESP8266 speaks nothing else.
            using var pair = RSA.Create(2048);
            using var made = SelfSigned(pair, hosts);
            SecretFile.Write(key, pair.ExportPkcs8PrivateKeyPem() + "\n");
            SecretFile.Write(certificate, made.ExportCertificatePem() + "\n");
            return X509Certificate2.CreateFromPemFile(certificate, key);
        }
    }

    /// <summary>SHA-256, as <c>openssl x509 -fingerprint -sha256</c> prints it.</summary>
    public static string Fingerprint(X509Certificate2 certificate) =>
        BitConverter.ToString(certificate.GetCertHash(HashAlgorithmName.SHA256)).Replace('-', ':');

    private static X509Certificate2 SelfSigned(RSA pair, IEnumerable<string> hosts)
    {
        var addresses = NetworkInterface.GetAllNetworkInterfaces()
            .SelectMany(adapter => adapter.GetIPProperties().UnicastAddresses)
            .Select(unicast => unicast.Address.ToString());
        var names = new SubjectAlternativeNameBuilder();
        foreach (var name in BrowserGuard.OwnNames().Concat(hosts).Concat(addresses).Append("127.0.0.1").Distinct())
        {
            if (IPAddress.TryParse(name, out var address))
            {
                names.AddIpAddress(address);
            }
            else
            {
                names.AddDnsName(name);
            }
        }

        var request = new CertificateRequest("CN=FieldKit gateway", pair, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1")], critical: false));

        // Fixed dates: a Pi's clock may be wrong at its first start, and nobody will be there to renew.
        return request.CreateSelfSigned(DateTimeOffset.UnixEpoch, new DateTimeOffset(2099, 12, 31, 0, 0, 0, TimeSpan.Zero));
    }

    private static T Reading<T>(string path, string expected, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(path, $"it cannot be read as {expected}: {failure.Message}");
        }
    }
}
