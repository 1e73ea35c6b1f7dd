using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace FieldKit.Gateway.Api;

/// <summary>Writes a <see cref="ReadingList"/> as bytes: for a day of readings the serialiser takes too long.</summary>
/// <remarks>Queries are too rare for the runtime to optimise them by itself, so what runs for each row asks for it.</remarks>
internal sealed class ReadingJson(IBufferWriter<byte> output)
{
    private const int RowsInFlush = 256;

    /// <summary>All of a row but its two names.</summary>
    private const int MostRowBytes = 512;

    private readonly Dictionary<string, byte[]> _quoted = [];

    public static async Task WriteAsync(HttpResponse response, ReadingList list)
    {
        response.ContentType = "application/json; charset=utf-8";
        await response.StartAsync();
        var body = response.BodyWriter;
        var json = new ReadingJson(body);
        var rows = 0;
        body.Write("{\"readings\":["u8);
        foreach (var row in list.Readings)
        {
            json.Write(row, isFirst: rows == 0);
            if (++rows % RowsInFlush == 0)
            {
                await body.FlushAsync(response.HttpContext.RequestAborted);
            }
        }

        body.Write([.. "],\"next\":"u8, .. Quoted(list.Next), .. "}"u8]);
        await body.FlushAsync(response.HttpContext.RequestAborted);
    }

    private static byte[] Quoted(string? text) => JsonSerializer.SerializeToUtf8Bytes(text, ApiJson.Options);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<byte> QuotedOnce(string? name) =>
        name is null ? "null"u8 : _quoted.TryGetValue(name, out var json) ? json : _quoted[name] = Quoted(name);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(ReadingRow row, bool isFirst)
    {
        ReadOnlySpan<byte> position = QuotedOnce(row.Position), node = QuotedOnce(row.Node);
        var text = new RowText(output.GetSpan(MostRowBytes + position.Length + node.Length));
        text.Add(isFirst ? "{\"time\":"u8 : ",{\"time\":"u8, row.Time);
        text.Add(",\"position\":"u8);
        text.Add(position);
        text.Add(",\"node\":"u8);
        text.Add(node);
        text.Add(",\"temperature\":"u8, row.Temperature);
        text.Add(",\"occupied\":"u8, row.Occupied);
        text.Add(",\"battery\":"u8, row.Battery);
        text.Add(",\"rssi\":"u8, row.Rssi);
        text.Add(",\"boot\":"u8, row.Boot);
        text.Add(",\"seq\":"u8, row.Seq);
        text.Add(",\"implausible\":"u8, row.Implausible);
        text.Add(",\"history\":"u8, row.History);
        text.Add(",\"test\":"u8, row.Test);
        text.Add(",\"count\":"u8, row.Count);
        text.Add(",\"min\":"u8, row.Min);
        text.Add(",\"max\":"u8, row.Max);
        text.Add("}"u8);
        output.Advance(text.Length);
    }

    private ref struct RowText(Span<byte> bytes)
    {
        private readonly Span<byte> _bytes = bytes;

        public int Length { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(scoped ReadOnlySpan<byte> text)
        {
            text.CopyTo(_bytes[Length..]);
            Length += text.Length;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<byte> name, bool? flag)
        {
            Add(name);
            Add(flag switch { true => "true"u8, false => "false"u8, null => "null"u8 });
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<byte> name, long? whole)
        {
            Add(name);
            if (whole is not { } number)
            {
                Add("null"u8);
                return;
            }

            number.TryFormat(_bytes[Length..], out var written, default, CultureInfo.InvariantCulture);
            Length += written;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<byte> name, double? value)
        {
            if (value is not { } number || number == (int)number)
            {
                Add(name, (long?)value);
                return;
            }

            Add(name);
            number.TryFormat(_bytes[Length..], out var written, default, CultureInfo.InvariantCulture);
            Length += written;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<byte> name, DateTimeOffset time)
        {
            // The round-trip format is the one that .NET writes quickly; it is cut after the milliseconds.
            const int Milliseconds = 23;
            Add(name);
            Add("\""u8);
            time.UtcDateTime.TryFormat(_bytes[Length..], out _, "O", CultureInfo.InvariantCulture);
            Length += Milliseconds;
            Add("Z\""u8);
        }
    }
}
