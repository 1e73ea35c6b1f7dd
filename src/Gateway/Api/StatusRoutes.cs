using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Api;

/// <summary>The site's name and the plan's version are null until the gateway has a plan.</summary>
internal sealed record GatewayStatus(
    string? Site,
    string Version,
    int? PlanVersion,
    HealthReport Health,
    IReadOnlyList<Fault> Faults,
    IReadOnlyList<Alarm> Alarms);

/// <summary>How the gateway itself is.</summary>
internal sealed class StatusRoutes(GatewayParts parts, GatewayMetrics metrics)
{
    private static readonly string Version = typeof(StatusRoutes).Assembly.GetName().Version!.ToString(3);

    public void Map(IEndpointRouteBuilder root, IEndpointRouteBuilder api)
    {
        root.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], Healthy)
            .WithSummary("200 when MQTT, the monitor and storage all work, whatever the coverage")
            .AllowAnonymous();
        root.MapGet("/metrics", metrics.WriteAsync)
            .WithSummary("Prometheus metrics")
            .Produces<string>(contentType: "text/plain");
        api.MapGet("/status", () => parts.Live.Answer(StatusOf))
            .WithSummary("The gateway's version, health, faults and alarms");
    }

    /// <summary>The route is open, so it names the failing part and no more.</summary>
    private HealthReport Healthy()
    {
        var health = parts.Health;
        string?[] failing = [health.Mqtt ? null : "mqtt", health.Monitor ? null : "monitor", health.Storage ? null : "storage"];
        return health.Healthy
            ? health
            : throw new ApiException(503, $"Not working: {string.Join(", ", failing.OfType<string>())}.");
    }

    private GatewayStatus StatusOf(Snapshot now) => new(
        KeptState.IsPlan(now.Plan) ? now.Plan.Name : null,
        Version,
        parts.Store.PlanVersions is [.., var latest] ? latest.Version : null,
        parts.Health,
        now.Faults,
        now.Alarms);
}
