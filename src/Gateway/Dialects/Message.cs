using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace FieldKit.Gateway.Dialects;

/// <summary>One MQTT message. Reading a payload that is not what was asked for throws <see cref="FormatException"/>.</summary>
internal sealed partial class Message(string topic, ReadOnlyMemory<byte> payload)
{
    /// <summary>A larger payload is passed on to subscribers, but is not read.</summary>
    public const int MostBytes = 256 << 10;

    private JsonElement? _json;

    public string Topic => topic;

    public bool IsEmpty => payload.IsEmpty;

    /// <summary>Retained, resent or from a broker's backlog.</summary>
    public bool History { get; init; }

    /// <summary>The node that signed in to send it; null for a bridge, or when nobody can tell.</summary>
    public string? Sender { get; init; }

    /// <summary>The payload without the spaces around it.</summary>
    public string Text => Encoding.UTF8.GetString(Bytes).Trim();

    public JsonElement Json => _json ??= Parse();

    public JsonElement Object =>
        Json.ValueKind == JsonValueKind.Object ? Json : throw new FormatException("the payload is not a JSON object");

    /// <summary>The payload as one value, whether or not it is JSON: <c>21.5</c>, <c>ON</c>, <c>"online"</c>.</summary>
    public JsonElement Bare => JsonSerializer.SerializeToElement(Text.Trim('"'));

    private ReadOnlySpan<byte> Bytes => payload.Length switch
    {
        > MostBytes => throw new FormatException($"the payload is larger than {MostBytes >> 10} KB"),
        _ when payload.Span.StartsWith(Encoding.UTF8.Preamble) => payload.Span[Encoding.UTF8.Preamble.Length..].TrimEnd((byte)0),
        _ => payload.Span.TrimEnd((byte)0),
    };

    private JsonElement Parse()
    {
        try
        {
            return JsonElement.Parse(Bytes);
        }
        catch (JsonException)
        {
            return ParseWithoutNan();
        }
    }

    /// <summary>Firmware that prints a failed reading with printf writes a bare <c>nan</c>, which is not JSON.</summary>
    private JsonElement ParseWithoutNan()
    {
        try
        {
            return JsonElement.Parse(BareNan().Replace(Text, ":null"));
        }
        catch (JsonException)
        {
            throw new FormatException("the payload is not JSON");
        }
    }

    [GeneratedRegex(@":\s*-?(nan|inf|infinity|none)(?=\s*[,}])", RegexOptions.IgnoreCase)]
    private static partial Regex BareNan();
}
