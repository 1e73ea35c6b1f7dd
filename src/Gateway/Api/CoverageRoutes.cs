using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Geometry;
using Microsoft.OpenApi;

namespace FieldKit.Gateway.Api;

internal sealed record SiteCoverage(CoverageState State, HeatLevel Heat, IReadOnlyList<ZoneView> Zones);

internal sealed record ZoneHoles(IReadOnlyList<Point3> Holes);

internal sealed record PathRequest(IReadOnlyList<Point3> Points);

/// <summary>What an evacuation system asks.</summary>
internal sealed class CoverageRoutes(LiveState live)
{
    public const int MostPathPoints = 1_000;

    /// <summary>Metres from the origin; map coordinates in UTM stay inside it.</summary>
    private const double FarthestCoordinate = 1e8;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/coverage", () => live.Answer(now => new SiteCoverage(now.State, now.Heat, now.Zones)))
            .WithSummary("Every zone, and the worst of them");
        api.MapGet("/coverage/zones/{id}", (string id) => live.Answer(now => ZoneOf(now, id)))
            .WithSummary("One zone");
        api.MapGet(
            "/coverage/zones/{id}/holes", (string id) => live.Answer(now => new ZoneHoles(now.HolesOf(ZoneOf(now, id).Id))))
            .WithSummary("A point in each of a few of the zone's holes");
        api.MapGet("/coverage/point", AtPoint)
            .WithSummary("Coverage and heat at a point")
            .WithQuery("x", JsonSchemaType.Number, "Metres", required: true)
            .WithQuery("y", JsonSchemaType.Number, "Metres", required: true)
            .WithQuery("z", JsonSchemaType.Number, "Metres, up", required: true);
        api.MapPost("/coverage/path", AlongPathAsync)
            .WithSummary("The worst coverage and heat along a route")
            .WithBody<PathRequest>()
            .Needs(Security.CredentialRole.Read);
    }

    public static void CheckPoint(Point3 point)
    {
        if (point.Length > FarthestCoordinate)
        {
            throw new ApiException(400, $"A point may be at most {FarthestCoordinate:0} m from the origin.");
        }
    }

    private static ZoneView ZoneOf(Snapshot now, string id) => now.FindZone(id) ?? throw ApiException.NotFound("zone", id);

    private Fresh<PointAnswer> AtPoint(HttpRequest request)
    {
        double Coordinate(string name) => new Query(request).Number(name, -FarthestCoordinate, FarthestCoordinate)
            ?? throw new ApiException(400, $"'{name}' is missing. Ask like /coverage/point?x=5&y=1.5&z=1.6");

        var point = new Point3(Coordinate("x"), Coordinate("y"), Coordinate("z"));
        return live.Answer(now => now.At(point));
    }

    private async Task<Fresh<PathAnswer>> AlongPathAsync(HttpRequest request)
    {
        var points = (await request.ReadJsonAsync<PathRequest>("""{"points": [[1, 1, 1.6], [9, 1, 1.6]]}""")).Points;
        if (points.Count is < 2 or > MostPathPoints)
        {
            throw new ApiException(400, $"A path has 2 to {MostPathPoints} points. For one point, ask /coverage/point.");
        }

        foreach (var point in points)
        {
            CheckPoint(point);
        }

        return live.Answer(now => now.Along(points));
    }
}
