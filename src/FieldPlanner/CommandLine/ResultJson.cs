using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.CommandLine;

/// <summary>Turns a command's result into the object that <c>--json</c> prints and the document keeps.</summary>
internal static class ResultJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower), new Point3Converter() },
    };

    public static JsonElement From<T>(T result) => JsonSerializer.SerializeToElement(result, Options);
}
