using System.Text.Json;
using System.Text.Json.Serialization;

namespace FieldKit.Shared.Geometry;

/// <summary>A point in JSON is <c>[x, y, z]</c>.</summary>
internal sealed class Point3Converter : JsonConverter<Point3>
{
    public override Point3 Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<double[]>(ref reader, options) is [var x, var y, var z] && double.IsFinite(x + y + z)
            ? new Point3(x, y, z)
            : throw new JsonException("A point is three numbers: [x, y, z].");

    public override void Write(Utf8JsonWriter writer, Point3 value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        writer.WriteNumberValue(value.X);
        writer.WriteNumberValue(value.Y);
        writer.WriteNumberValue(value.Z);
        writer.WriteEndArray();
    }
}
