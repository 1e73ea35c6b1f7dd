using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Api;

internal sealed record WorkOrderList(IReadOnlyList<WorkOrder> WorkOrders);

/// <summary>The last walk test; before the first, its times are null.</summary>
internal sealed record LastWalkTest(
    bool Active, DateTimeOffset? StartedAt, DateTimeOffset? EndsAt, IReadOnlyList<TestedPosition> Positions);

internal sealed record WalkTestRequest(double Minutes = 30, IReadOnlyList<string>? Positions = null);

/// <summary>The technician's work: alarms, work orders, batteries and walk tests.</summary>
internal sealed class UpkeepRoutes(LiveState live, Changes changes)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/alarms/acknowledge", () => changes.MakeAsync(new AcknowledgeAlarm()))
            .WithSummary("Acknowledges every alarm");
        api.MapPost("/coverage/zones/{id}/acknowledge", (string id) => changes.MakeAsync(new AcknowledgeAlarm(id)))
            .WithSummary("Acknowledges a zone's alarms; each ends once it has also cooled");
        api.MapGet("/work-orders", () => live.Answer(now => new WorkOrderList(now.WorkOrders)))
            .WithSummary("What to replace or add where the living sensors no longer give k + spare");
        api.MapPost("/work-orders/{id}/accept", (string id) => changes.MakeAsync(new AcceptWorkOrder(id)))
            .WithSummary("Takes a work order's added positions into the plan");
        api.MapGet("/batteries", () => live.Answer(now => now.Outlook))
            .WithSummary("When batteries run out, and zones fall below k, at the present drain");
        api.MapGet("/walk-test", () => live.Answer(WalkTestOf))
            .WithSummary("The last walk test");
        api.MapPost("/walk-test", StartWalkTestAsync)
            .WithSummary("Starts a walk test of some positions, or of all")
            .WithBody<WalkTestRequest>();
        api.MapDelete("/walk-test", () => changes.MakeAsync(new StopWalkTest()))
            .WithSummary("Ends the walk test");
    }

    private static LastWalkTest WalkTestOf(Snapshot now) =>
        new(now.WalkTest?.Active ?? false, now.WalkTest?.StartedAt, now.WalkTest?.EndsAt, now.WalkTest?.Positions ?? []);

    private async Task<Changed> StartWalkTestAsync(HttpRequest request)
    {
        var test = await request.ReadJsonAsync<WalkTestRequest>("""{"minutes": 30, "positions": ["hall-01"]}""");
        return test.Positions?.Contains(null) == true
            ? throw new ApiException(400, "'positions' must be a list of ids.")
            : await changes.MakeAsync(new StartWalkTest(test.Minutes * 60, test.Positions));
    }
}
