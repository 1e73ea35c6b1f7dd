using System.Globalization;
using FieldKit.Gateway.Api;
using Microsoft.AspNetCore.Authorization;

namespace FieldKit.Gateway.Security;

/// <summary>Endpoint metadata: the least role that may call it, where that is not the one its method implies.</summary>
internal sealed record NeedsRole(CredentialRole Role);

/// <summary>Closes every route that is not marked open: reading needs a read token, and a change a technician's.</summary>
/// <param name="gatekeeper">Null when credentials are off.</param>
/// <param name="clock">Times the sessions.</param>
internal sealed class HttpAccess(Gatekeeper? gatekeeper, TimeProvider clock)
{
    private const string Bearer = "Bearer ";

    private readonly Sessions? _sessions = gatekeeper is null ? null : new Sessions(gatekeeper.Store, clock);

    public bool IsOn => gatekeeper is not null;

    /// <summary>The least role that may call an endpoint; null when it is open.</summary>
    public static CredentialRole? Needed(IEnumerable<object> metadata, string method) =>
        metadata.LastOrDefault(item => item is NeedsRole or IAllowAnonymous) switch
        {
            NeedsRole needs => needs.Role,
            IAllowAnonymous => null,
            _ => HttpMethods.IsGet(method) || HttpMethods.IsHead(method) ? CredentialRole.Read : CredentialRole.Technician,
        };

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        // Routing answers a wrong method or media type with an endpoint that has no route.
        var needed = context.GetEndpoint() is RouteEndpoint endpoint
            ? Needed(endpoint.Metadata, context.Request.Method)
            : CredentialRole.Read;
        if (needed is null)
        {
            return next(context);
        }

        var role = RoleOf(context) ?? throw Unknown(context, "Send a token as 'Authorization: Bearer', or log in.");
        return role >= needed
            ? next(context)
            : throw new ApiException(403, $"This needs a token of the role {ApiJson.NameOf(needed.Value)}.");
    }

    /// <summary>Null when the request has no credentials that are in force.</summary>
    public CredentialRole? RoleOf(HttpContext context)
    {
        if (gatekeeper is null)
        {
            return CredentialRole.Admin;
        }

        var header = context.Request.Headers.Authorization.ToString();
        if (header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return gatekeeper.SignInWithToken(header[Bearer.Length..].Trim(), context.Connection.RemoteIpAddress)?.Role;
        }

        return context.Request.Cookies[CookieName(context)] is { } session ? _sessions!.Find(session)?.Role : null;
    }

    public CredentialRole LogIn(HttpContext context, string token)
    {
        if (gatekeeper is null)
        {
            return CredentialRole.Admin;
        }

        var credential = gatekeeper.SignInWithToken(token.Trim(), context.Connection.RemoteIpAddress)
            ?? throw Unknown(context, "The token is wrong, or has been revoked.");
        context.Response.Cookies.Append(CookieName(context), _sessions!.Start(credential), CookieRules(context));
        return credential.Role;
    }

    public void LogOut(HttpContext context)
    {
        if (context.Request.Cookies[CookieName(context)] is { } session)
        {
            _sessions?.End(session);
            context.Response.Cookies.Delete(CookieName(context), CookieRules(context));
        }
    }

    /// <summary>Browsers share cookies between the ports of a host, and a host may run several gateways.</summary>
    private static string CookieName(HttpContext context) => $"fieldkit-{context.Connection.LocalPort}";

    private static CookieOptions CookieRules(HttpContext context) =>
        new() { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = context.Request.IsHttps };

    private ApiException Unknown(HttpContext context, string detail)
    {
        if (gatekeeper!.Guesses.IsOverLimit(context.Connection.RemoteIpAddress))
        {
            context.Response.Headers.RetryAfter = WrongGuesses.Window.TotalSeconds.ToString(CultureInfo.InvariantCulture);
            return new ApiException(429, "Too many wrong credentials have come from this address.");
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        return new ApiException(401, detail);
    }
}
