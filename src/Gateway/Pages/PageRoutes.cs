using System.Runtime.CompilerServices;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Pages;

/// <summary>Serves the pages' files, which hold nothing about the site, and the maps, which do.</summary>
internal static class PageRoutes
{
    private static readonly ConditionalWeakTable<Site, SiteMaps> MapsOfPlan = [];

    /// <param name="app">Where the routes go.</param>
    /// <param name="plan">The plan as built.</param>
    /// <returns>The routes that show the site; the caller guards them.</returns>
    public static RouteGroupBuilder Map(IEndpointRouteBuilder app, Func<Site> plan)
    {
        app.MapGet("/", () => PageAssets.Serve("index.html")).ExcludeFromDescription();
        app.MapGet("/assets/{**name}", (string name) => PageAssets.Serve(name)).ExcludeFromDescription();

        SiteMaps Current() => MapsOfPlan.GetValue(plan(), site => new SiteMaps(site));
        var maps = app.MapGroup("/maps").ExcludeFromDescription();
        maps.MapGet("/", () => Results.Json(Current().Index));
        maps.MapGet("/{level:int}.svg", (int level) =>
            Current().Draw(level) is { } svg ? Results.Text(svg, "image/svg+xml; charset=utf-8") : Results.NotFound());
        return maps;
    }
}
