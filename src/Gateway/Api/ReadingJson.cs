using System.Globalization;
using System.Text.Json;

namespace FieldKit.Gateway.Api;

/// <summary>Writes a <see cref="ReadingList"/> field by field: for a day of readings the serialiser takes too long.</summary>
internal static class ReadingJson
{
    private const int FlushBytes = 64 << 10;

    public static async Task WriteAsync(HttpResponse response, ReadingList list)
    {
        response.ContentType = "application/json; charset=utf-8";
        await response.StartAsync();
        await using var json = new Utf8JsonWriter(
            response.BodyWriter, new() { Encoder = ApiJson.Options.Encoder, SkipValidation = true });
        json.WriteStartObject();
        json.WriteStartArray("readings"u8);
        var flushed = 0L;
        foreach (var row in list.Readings)
        {
            Write(json, row);
            if (json.BytesCommitted - flushed > FlushBytes)
            {
                json.Flush();
                flushed = json.BytesCommitted;
                await response.BodyWriter.FlushAsync(response.HttpContext.RequestAborted);
            }
        }

        json.WriteEndArray();
        json.WriteString("next"u8, list.Next);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, ReadingRow row)
    {
        // The round-trip format is the one that .NET writes quickly; it is cut after the milliseconds.
        const int Milliseconds = 23;
        Span<byte> time = stackalloc byte[32];
        row.Time.UtcDateTime.TryFormat(time, out _, "O", CultureInfo.InvariantCulture);
        time[Milliseconds] = (byte)'Z';

        json.WriteStartObject();
        json.WriteString(Names.Time, time[..(Milliseconds + 1)]);
        json.WriteString(Names.Position, row.Position);
        json.WriteString(Names.Node, row.Node);
        Write(json, Names.Temperature, row.Temperature);
        Write(json, Names.Occupied, row.Occupied);
        Write(json, Names.Battery, row.Battery);
        Write(json, Names.Rssi, row.Rssi);
        Write(json, Names.Boot, row.Boot);
        Write(json, Names.Seq, row.Seq);
        json.WriteBoolean(Names.Implausible, row.Implausible);
        json.WriteBoolean(Names.History, row.History);
        json.WriteBoolean(Names.Test, row.Test);
        json.WriteNumber(Names.Count, row.Count);
        Write(json, Names.Min, row.Min);
        Write(json, Names.Max, row.Max);
        json.WriteEndObject();
    }

    private static void Write<T>(Utf8JsonWriter json, JsonEncodedText name, T? value)
        where T : struct
    {
        switch (value)
        {
            case bool flag:
                json.WriteBoolean(name, flag);
                break;
            case long whole:
                json.WriteNumber(name, whole);
                break;
            case double number when number == (int)number:
                json.WriteNumber(name, (int)number);
                break;
            case double number:
                json.WriteNumber(name, number);
                break;
            default:
                json.WriteNull(name);
                break;
        }
    }

    private static class Names
    {
        public static readonly JsonEncodedText Time = Of("time"), Position = Of("position"), Node = Of("node");
        public static readonly JsonEncodedText Temperature = Of("temperature"), Min = Of("min"), Max = Of("max");
        public static readonly JsonEncodedText Occupied = Of("occupied"), Battery = Of("battery"), Rssi = Of("rssi");
        public static readonly JsonEncodedText Boot = Of("boot"), Seq = Of("seq"), Count = Of("count");
        public static readonly JsonEncodedText Implausible = Of("implausible"), History = Of("history"), Test = Of("test");

        private static JsonEncodedText Of(string name) => JsonEncodedText.Encode(name);
    }
}
