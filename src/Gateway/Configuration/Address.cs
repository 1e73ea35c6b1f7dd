using System.Globalization;
using System.Net;

namespace FieldKit.Gateway.Configuration;

/// <summary>Reads <c>HOST:PORT</c>, with an IPv6 address in brackets.</summary>
internal static class Address
{
    public const string Expected = "give HOST:PORT, such as 127.0.0.1:1883 or [::1]:1883";

    public static (string Host, int Port)? Split(string text)
    {
        var colon = text.LastIndexOf(':');
        if (colon < 1 || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port))
        {
            return null;
        }

        var host = text[..colon];
        return host is ['[', .. var inner, ']'] ? (inner, port) : host.Contains(':') ? null : (host, port);
    }

    /// <summary>Null unless the host is an IP address or <c>localhost</c>: no name is looked up to listen on.</summary>
    public static IPEndPoint? ToListenOn(string text) =>
        Split(text) is var (host, port) && Of(host) is { } address ? new IPEndPoint(address, port) : null;

    public static IPAddress? Of(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            ? IPAddress.Loopback
            : IPAddress.TryParse(host, out var address) ? address : null;
}
