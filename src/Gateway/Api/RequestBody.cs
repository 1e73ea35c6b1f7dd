using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.Features;

namespace FieldKit.Gateway.Api;

/// <summary>Reads a request's body whatever its content type says, since <c>curl -d</c> calls JSON a form.</summary>
internal static class RequestBody
{
    /// <summary>Of any body but a plan.</summary>
    public const int MostBytes = 1 << 20;

    private static readonly JsonSerializerOptions Strict = new(ApiJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static async Task<byte[]> ReadBytesAsync(this HttpRequest request, long most)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = most;
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.ToArray();
    }

    /// <summary>An empty body is an empty object. The example is shown to whoever sends something else.</summary>
    public static async Task<T> ReadJsonAsync<T>(this HttpRequest request, string example)
    {
        var body = await request.ReadBytesAsync(MostBytes);
        var json = body.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? body.AsSpan(Encoding.UTF8.Preamble.Length) : body;
        try
        {
            return JsonSerializer.Deserialize<T>(json.IsEmpty ? "{}"u8 : json, Strict) ?? throw new JsonException();
        }
        catch (JsonException failure)
        {
            var place = failure.Path is null or "$" ? "" : $" at {failure.Path}";
            throw new ApiException(400, $"The body is not understood{place}. It should be JSON like {example}");
        }
    }
}
