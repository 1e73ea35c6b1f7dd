using FieldKit.Gateway.Api;
using FieldKit.Gateway.Simulation;

namespace FieldKit.Gateway.Demo;

/// <summary>Lets the visitor act on the simulated building from the map. Only the demo has these routes.</summary>
internal static class DemoRoutes
{
    public static void Map(IEndpointRouteBuilder api, Func<SimulatedBuilding> building)
    {
        var demo = api.MapGroup("/demo");
        demo.MapPost("/positions/{id}/fail", (string id) => Done(building().Fail(id), "simulated node at", id));
        demo.MapPost("/positions/{id}/repair", (string id) => Done(building().Repair(id), "simulated node at", id));
        demo.MapPost("/positions/{id}/warm", (string id) => Done(building().Warm(id), "simulated node at", id));
        demo.MapPost("/zones/{id}/fire", (string id) => Done(building().StartFire(id), "room", id));
        demo.MapDelete("/zones/{id}/fire", (string id) => Done(building().PutOut(id), "room", id));
    }

    private static Changed Done(bool isKnown, string kind, string id) =>
        isKnown ? new Changed([]) : throw ApiException.NotFound(kind, id);
}
