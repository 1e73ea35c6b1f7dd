using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Pages;
using FieldKit.Gateway.Security;

namespace FieldKit.Gateway.Api;

/// <summary>Every route that the gateway serves.</summary>
internal sealed class ApiRoutes(GatewayParts parts, HttpAccess access, TimeProvider clock)
{
    public const string Root = "/api/v1";

    public void Map(WebApplication app, Action<IEndpointRouteBuilder>? demoRoutes)
    {
        var (live, inbox, events, store, mqtt, gatekeeper) = parts;
        var changes = new Changes(inbox, store);
        var stream = new EventStream(events, live, access, clock, app.Lifetime.ApplicationStopping);
        var api = app.MapGroup(Root);
        new CoverageRoutes(live).Map(api);
        new PositionRoutes(live, changes).Map(api);
        new ReadingRoutes(live, store).Map(api);
        new EventRoutes(events, stream).Map(api);
        new PlanRoutes(live, changes, store, mqtt).Map(api);
        new UpkeepRoutes(live, changes).Map(api);
        new AccessRoutes(access, mqtt.EndPoint is null ? null : gatekeeper?.Enrolment, isDemo: demoRoutes is not null).Map(api);
        new StatusRoutes(parts, new GatewayMetrics(parts, stream)).Map(app, api);
        demoRoutes?.Invoke(api);
        app.MapOpenApi("/openapi.json");

        // The pages' own files are open, since they hold the login; the maps show the site.
        PageRoutes.Map(app.MapGroup("").AllowAnonymous(), () => live.Snapshot.Plan).Needs(CredentialRole.Read);
    }
}
