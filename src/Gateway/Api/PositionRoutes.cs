using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Geometry;
using Microsoft.OpenApi;

namespace FieldKit.Gateway.Api;

internal sealed record PositionList(IReadOnlyList<PositionView> Positions);

internal sealed record NodeList(IReadOnlyList<NodeView> Nodes);

/// <summary>The unit, C, F or K, is that of a node which sends bare numbers.</summary>
internal sealed record FitRequest(string Node, string? Unit = null);

internal sealed record PresenceRequest(string Node);

internal sealed record PlaceRequest(Point3 At, string? Room = null);

/// <summary>Positions, nodes, and which is fitted where.</summary>
internal sealed class PositionRoutes(LiveState live, Changes changes)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/positions", () => live.Answer(now => new PositionList(now.Positions)))
            .WithSummary("Every position and its state");
        api.MapGet(
            "/positions/{id}",
            (string id) => live.Answer(now => now.FindPosition(id) ?? throw ApiException.NotFound("position", id)))
            .WithSummary("One position");
        api.MapGet("/nodes", () => live.Answer(now => new NodeList(now.Nodes)))
            .WithSummary("Every device heard, fitted or not");
        api.MapPut("/positions/{id}/node", FitAsync)
            .WithSummary("Fits a device, in place of any that is there")
            .WithBody<FitRequest>();
        api.MapDelete("/positions/{id}/node", (string id) => changes.MakeAsync(new UnfitNode(id)))
            .WithSummary("Removes the device; its history stays with the position");
        api.MapPut("/positions/{id}/place", PlaceAsync)
            .WithSummary("Corrects a position to where it really went")
            .WithBody<PlaceRequest>();
        api.MapPost("/positions/{id}/give-up", (string id) => changes.MakeAsync(new GiveUpPosition(id)))
            .WithSummary("Marks a position as failed for good");
        api.MapPut("/rooms/{id}/node", FitPresenceAsync)
            .WithSummary("Fits a presence-only device to a room")
            .WithBody<PresenceRequest>();
        api.MapDelete("/rooms/{id}/node", UnfitPresenceAsync)
            .WithSummary("Removes a presence-only device from a room")
            .WithQuery("node", JsonSchemaType.String, "The device", required: true);
    }

    private async Task<Changed> FitAsync(string id, HttpRequest request)
    {
        var fit = await request.ReadJsonAsync<FitRequest>("""{"node": "z2m:hall east"}""");
        TemperatureUnit? unit = fit.Unit is null
            ? null
            : TemperatureUnits.Parse(fit.Unit) ?? throw new ApiException(400, "'unit' must be C, F or K.");
        return await changes.MakeAsync(new FitNode(id, fit.Node, unit));
    }

    private async Task<Changed> FitPresenceAsync(string id, HttpRequest request)
    {
        var fit = await request.ReadJsonAsync<PresenceRequest>("""{"node": "z2m:hall radar"}""");
        return await changes.MakeAsync(new FitPresence(id, fit.Node));
    }

    private Task<Changed> UnfitPresenceAsync(string id, HttpRequest request) =>
        changes.MakeAsync(
            new UnfitPresence(id, new Query(request).Text("node") ?? throw new ApiException(400, "'node' is missing.")));

    private async Task<Changed> PlaceAsync(string id, HttpRequest request)
    {
        var place = await request.ReadJsonAsync<PlaceRequest>("""{"at": [5, 1.5, 3], "room": "hall"}""");
        CoverageRoutes.CheckPoint(place.At);
        return await changes.MakeAsync(new MovePosition(id, place.At, place.Room));
    }
}
