using Microsoft.AspNetCore.Http.Features;

namespace FieldKit.Gateway.Api;

/// <summary>Lets an id in a URL be any text.</summary>
/// <remarks>The server decodes all of a path but <c>%2F</c>, which makes the ids <c>a/b</c> and <c>a%2Fb</c> one.</remarks>
internal static class EncodedIds
{
    /// <summary>Routes API requests by their path as it was sent, and then decodes each id once.</summary>
    public static void UseRoutingOfEncodedIds(this IApplicationBuilder app)
    {
        app.Use((context, next) =>
        {
            if (EncodedPath(context) is { } path)
            {
                context.Request.Path = new PathString(path);
            }

            return next(context);
        });
        app.UseRouting();
        app.Use((context, next) =>
        {
            foreach (var (name, value) in EncodedPath(context) is null ? [] : context.Request.RouteValues.ToArray())
            {
                context.Request.RouteValues[name] = value is string id ? Uri.UnescapeDataString(id) : value;
            }

            return next(context);
        });
    }

    private static string? EncodedPath(HttpContext context)
    {
        var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        return target.StartsWith(ApiRoutes.Root, StringComparison.Ordinal) && target.Contains('%') ? target.Split('?')[0] : null;
    }
}
