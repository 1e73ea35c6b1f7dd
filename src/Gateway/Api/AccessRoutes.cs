using FieldKit.Gateway.Security;

namespace FieldKit.Gateway.Api;

/// <summary>The caller's role, null if it has none; whether credentials are on; whether this is the demo.</summary>
internal sealed record Session(CredentialRole? Role, bool Auth, bool Demo);

internal sealed record LoginRequest(string Token);

internal sealed record Enrolment(bool Open, DateTimeOffset? ClosesAt);

internal sealed record EnrolmentRequest(double? Minutes = null);

/// <summary>Logging in to the pages, and the window for enrolling nodes.</summary>
/// <param name="access">Knows the caller.</param>
/// <param name="window">Null when the gateway does not check who connects over MQTT.</param>
/// <param name="isDemo">Whether the demo's routes are there.</param>
internal sealed class AccessRoutes(HttpAccess access, EnrolmentWindow? window, bool isDemo)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/session", (HttpContext context) => SessionOf(access.RoleOf(context)))
            .WithSummary("The caller's role")
            .AllowAnonymous();
        api.MapPost("/session", LogInAsync)
            .WithSummary("Logs a browser in with a token, by setting a cookie")
            .WithBody<LoginRequest>()
            .AllowAnonymous();
        api.MapDelete("/session", LogOut)
            .WithSummary("Logs a browser out")
            .AllowAnonymous();
        api.MapGet("/enrolment", Current)
            .WithSummary("Whether new nodes may enrol");
        api.MapPost("/enrolment", OpenAsync)
            .WithSummary("Opens the window in which a new node may sign in and keep its password")
            .WithBody<EnrolmentRequest>();
        api.MapDelete("/enrolment", Close)
            .WithSummary("Closes the enrolment window");
    }

    private Session SessionOf(CredentialRole? role) => new(role, access.IsOn, isDemo);

    private async Task<Session> LogInAsync(HttpRequest request)
    {
        var login = await request.ReadJsonAsync<LoginRequest>("""{"token": "..."}""");
        return SessionOf(access.LogIn(request.HttpContext, login.Token));
    }

    private Session LogOut(HttpContext context)
    {
        access.LogOut(context);
        return SessionOf(access.IsOn ? null : CredentialRole.Admin);
    }

    private Enrolment Current() => window?.ClosesAt is { } time ? new Enrolment(true, time) : new Enrolment(false, null);

    private async Task<Enrolment> OpenAsync(HttpRequest request)
    {
        var minutes = (await request.ReadJsonAsync<EnrolmentRequest>("""{"minutes": 5}""")).Minutes
            ?? EnrolmentWindow.Usual.TotalMinutes;
        if (minutes <= 0 || minutes > EnrolmentWindow.Longest.TotalMinutes)
        {
            throw new ApiException(400, $"'minutes' must be above 0 and at most {EnrolmentWindow.Longest.TotalMinutes}.");
        }

        if (window is null)
        {
            throw new ApiException(409, "There is nothing to enrol in: credentials are off, or an outside broker checks them.");
        }

        window.Open(TimeSpan.FromMinutes(minutes));
        return Current();
    }

    private Enrolment Close()
    {
        window?.Close();
        return Current();
    }
}
