using System.Collections.Frozen;
using System.Security.Cryptography;
using System.Text;
using FieldKit.Shared.Drawing;
using Microsoft.Net.Http.Headers;

namespace FieldKit.Gateway.Pages;

/// <summary>The files under <c>Pages/Assets</c>, which are embedded in the program.</summary>
internal static class PageAssets
{
    private const string Prefix = "pages/";

    private static readonly FrozenDictionary<string, Asset> Files = typeof(PageAssets).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(resource => new Asset(resource[Prefix.Length..].Replace('\\', '/'), Read(resource)))
        .Append(new Asset("styles/level.css", Encoding.UTF8.GetBytes(LevelDrawing.Style.ToString())))
        .ToFrozenDictionary(asset => asset.Name);

    public static IResult Serve(string name) => Files.TryGetValue(name, out var asset) ? asset : Results.NotFound();

    private static byte[] Read(string resource)
    {
        using var stream = typeof(PageAssets).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private sealed record Asset(string Name, byte[] Content) : IResult
    {
        private readonly EntityTagHeaderValue version = new($"\"{Convert.ToHexString(SHA256.HashData(Content))[..16]}\"");

        public Task ExecuteAsync(HttpContext httpContext)
        {
            var type = Path.GetExtension(Name) switch
            {
                ".html" => "text/html",
                ".css" => "text/css",
                ".js" => "text/javascript",
                ".svg" => "image/svg+xml",
                _ => "text/plain",
            };

            // A browser asks each time whether its copy is current, so an upgrade never mixes old and new modules.
            httpContext.Response.Headers.CacheControl = "no-cache";
            return Results.Bytes(Content, $"{type}; charset=utf-8", entityTag: version).ExecuteAsync(httpContext);
        }
    }
}
