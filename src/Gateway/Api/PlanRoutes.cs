using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Storage;
using FieldKit.Shared.Documents;
using Microsoft.OpenApi;

namespace FieldKit.Gateway.Api;

internal sealed record PlanVersionList(IReadOnlyList<PlanVersion> Versions);

/// <summary>The plan's schedule and the slot that is running; all null when there is none.</summary>
internal sealed record ScheduleInForce(
    int? Slots,
    int? UpperBound,
    DateTimeOffset? StartsAt,
    double? SlotHours,
    int? Slot,
    IReadOnlyDictionary<string, int[][]>? Awake);

/// <summary>The plan, its earlier versions and its schedule.</summary>
internal sealed class PlanRoutes(LiveState live, Changes changes, Store store, MqttLink mqtt)
{
    public const int MostPlanBytes = TreeLimits.JsonMegabytes << 20;

    private int _uploading;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/plan", Read)
            .WithSummary("The plan as built: a site document with its fittings and schedule")
            .WithQuery("version", JsonSchemaType.Integer, "An earlier version")
            .Produces<object>();
        api.MapPut("/plan", ApplyAsync)
            .WithSummary("Swaps the plan; fittings stay with the positions that remain")
            .WithBody<object>("application/json", "application/yaml");
        api.MapGet("/plan/versions", () => new PlanVersionList(store.PlanVersions))
            .WithSummary("Every plan that was once in force");
        api.MapGet("/schedule", () => live.Answer(ScheduleOf))
            .WithSummary("The schedule in force");
    }

    private static ScheduleInForce ScheduleOf(Snapshot now)
    {
        if (now.Plan.Schedule is not { } schedule)
        {
            return new ScheduleInForce(null, null, null, null, null, null);
        }

        var awake = schedule.Awake.OrderBy(position => position.Key, StringComparer.Ordinal).ToDictionary(
            position => position.Key,
            position => position.Value.Select(range => new[] { range.Start, range.End }).ToArray());
        return new ScheduleInForce(
            schedule.Slots, schedule.UpperBound, schedule.StartsAt, now.Plan.Duty.SlotHours, now.Slot, awake);
    }

    private IResult Read(HttpRequest request)
    {
        if (new Query(request).Whole("version", 1, int.MaxValue) is { } version)
        {
            return Results.Text(
                store.ReadPlan((int)version) ?? throw ApiException.NotFound("plan version", $"{version}"), "application/json");
        }

        var plan = live.Snapshot.Plan;
        return KeptState.IsPlan(plan)
            ? Results.Text(SiteDocument.ToJson(plan), "application/json")
            : throw new ApiException(404, "The gateway has no plan yet. PUT one here, or start it with --plan.");
    }

    private async Task<Changed> ApplyAsync(HttpRequest request)
    {
        // One at a time bounds the memory that reading plans can take.
        if (Interlocked.Exchange(ref _uploading, 1) == 1)
        {
            throw new ApiException(409, "Another plan is being applied. Try again when it is done.");
        }

        try
        {
            var plan = SiteDocument.Parse(
                await request.ReadBytesAsync(MostPlanBytes), "the plan", defaultName: live.Snapshot.Plan.Name);
            var changed = await changes.MakeAsync(new ApplyPlan(plan));
            await mqtt.Renamed;
            return changed;
        }
        finally
        {
            Volatile.Write(ref _uploading, 0);
        }
    }
}
