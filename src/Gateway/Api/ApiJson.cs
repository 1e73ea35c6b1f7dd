using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using FieldKit.Gateway.Monitoring;
using FieldKit.Shared.Geometry;

namespace FieldKit.Gateway.Api;

/// <summary>The API's JSON: snake_case names, times in UTC, and null for what is not known.</summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;

        // This JSON is never put inside HTML, and a message should be readable in a terminal.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false));
        options.Converters.Add(new Point3Converter());
        options.Converters.Add(new UtcConverter());
        options.TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { Fresh.Flatten, LeaveOutNullsOfEvents } };
        return options;
    }

    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private static void LeaveOutNullsOfEvents(JsonTypeInfo type)
    {
        foreach (var property in type.Type == typeof(MonitorEvent) ? type.Properties : [])
        {
            property.ShouldSerialize = (_, value) => value is not null;
        }
    }

    private sealed class UtcConverter : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDateTimeOffset();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Format(value));
    }
}
