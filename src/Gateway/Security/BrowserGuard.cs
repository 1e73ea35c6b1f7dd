using System.Net;
using FieldKit.Gateway.Api;

namespace FieldKit.Gateway.Security;

/// <summary>Keeps other web sites from using a visitor's browser against the gateway, with or without credentials.</summary>
/// <param name="hosts">Further names that the gateway goes by.</param>
internal sealed class BrowserGuard(IEnumerable<string> hosts)
{
    private readonly HashSet<string> _names = new(OwnNames().Concat(hosts), StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<string> OwnNames() =>
        ["localhost", Dns.GetHostName(), Environment.MachineName, $"{Environment.MachineName}.local"];

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
            + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers.CacheControl = "no-store";

        if (!IsOwn(context.Request.Host))
        {
            throw new ApiException(
                400, "The gateway does not go by this host name. Use its address, or add the name to 'hosts'.");
        }

        return IsCrossSite(context.Request)
            ? throw new ApiException(403, "Requests from other web sites are refused.")
            : next(context);
    }

    private static bool IsCrossSite(HttpRequest request)
    {
        if (request.Headers.Origin.Count > 0)
        {
            return !Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin)
                || !origin.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
        }

        // A link or a QR label may open a page from anywhere.
        var isLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Mode"] == "navigate";
        return !isLink && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
    }

    /// <summary>DNS rebinding needs a name, so any address passes.</summary>
    private bool IsOwn(HostString host) =>
        !host.HasValue || _names.Contains(host.Host.TrimEnd('.')) || IPAddress.TryParse(host.Host, out _);
}
