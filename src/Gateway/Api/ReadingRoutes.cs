using System.Runtime.CompilerServices;
using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;
using Microsoft.OpenApi;

namespace FieldKit.Gateway.Api;

/// <summary>One reading, or with <c>step</c> the summary of many, whose temperature is their mean.</summary>
internal sealed record ReadingRow(
    DateTimeOffset Time, string? Position, string? Node, double? Temperature, bool? Occupied, double? Battery)
{
    public double? Rssi { get; init; }

    public long? Boot { get; init; }

    public long? Seq { get; init; }

    public bool Implausible { get; init; }

    public bool History { get; init; }

    public bool Test { get; init; }

    public long Count { get; init; } = 1;

    public double? Min { get; init; }

    public double? Max { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadingRow Of(StoredReading row) =>
        new(row.Time, row.Position, row.Node, row.Temperature, row.Occupied, row.Battery)
        {
            Rssi = row.Rssi,
            Boot = row.Boot,
            Seq = row.Seq,
            Implausible = row.Marks.HasFlag(ReadingMarks.Implausible),
            History = row.Marks.HasFlag(ReadingMarks.History),
            Test = row.Marks.HasFlag(ReadingMarks.Test),
        };

    public static ReadingRow Of(ReadingSummary row) =>
        new(row.Time, row.Position, row.Node, row.Temperature, row.Occupied, row.Battery)
        {
            Count = row.Count,
            Min = row.Min,
            Max = row.Max,
        };
}

internal sealed record ReadingList(IEnumerable<ReadingRow> Readings, string? Next);

/// <summary>The stored readings, as JSON or CSV.</summary>
internal sealed class ReadingRoutes(LiveState live, Store store)
{
    private const string Csv = "text/csv";

    /// <summary>A day of one position at the usual ten seconds fits.</summary>
    private const int UsualLimit = 10_000;

    public void Map(IEndpointRouteBuilder api) => api.MapGet("/readings", AnswerAsync)
        .WithSummary("Stored readings, oldest first")
        .WithQuery("position", JsonSchemaType.String, "Only this position's")
        .WithQuery("node", JsonSchemaType.String, "Only this device's")
        .WithQuery("from", JsonSchemaType.String, "Inclusive: ISO 8601, or seconds since 1970")
        .WithQuery("to", JsonSchemaType.String, "Exclusive")
        .WithQuery("step", JsonSchemaType.Number, "Seconds; gives the mean, least and greatest of each step")
        .WithQuery(
            "limit", JsonSchemaType.Integer, $"Rows of one answer: {UsualLimit} unless given, at most {ReadingQuery.MostRows}")
        .WithQuery("skip", JsonSchemaType.Integer, "Rows at exactly 'from' to leave out; 'next' sets it")
        .WithQuery("format", JsonSchemaType.String, "csv does the same as Accept: text/csv")
        .Produces<ReadingList>()
        .AlsoProduces(Csv);

    private static ReadingQuery Wanted(Query query)
    {
        var wanted = new ReadingQuery
        {
            Position = query.Text("position"),
            Node = query.Text("node"),
            From = query.Time("from") ?? DateTimeOffset.MinValue,
            To = query.Time("to") ?? DateTimeOffset.MaxValue,
            Skip = (int)(query.Whole("skip", 0, int.MaxValue) ?? 0),
            Limit = (int)Math.Min(query.Whole("limit", 1) ?? UsualLimit, ReadingQuery.MostRows),
        };
        return wanted.From <= wanted.To ? wanted : throw new ApiException(400, "'from' is after 'to'.");
    }

    private Task AnswerAsync(HttpRequest request)
    {
        var cancel = request.HttpContext.RequestAborted;
        if (new Query(request).Number("step", ReadingQuery.ShortestStep, ReadingQuery.LongestStep) is { } seconds)
        {
            var step = TimeSpan.FromSeconds(seconds);
            return AnswerAsync(request, wanted => store.SummariseAsync(wanted, step, cancel), ReadingRow.Of, ReadingCsv.Write);
        }

        return AnswerAsync(request, wanted => store.ReadAsync(wanted, cancel), ReadingRow.Of, ReadingCsv.Write);
    }

    private async Task AnswerAsync<TRow>(
        HttpRequest request,
        Func<ReadingQuery, Task<ReadingPage<TRow>>> read,
        Func<TRow, ReadingRow> asJson,
        Action<TextWriter, IEnumerable<TRow>> asCsv)
    {
        var (query, response) = (new Query(request), request.HttpContext.Response);
        var isCsv = query.Text("format") switch
        {
            null => query.Accepts(Csv),
            "csv" => true,
            "json" => false,
            _ => throw new ApiException(400, "'format' must be json or csv."),
        };
        var wanted = Wanted(query);
        var page = await read(wanted);

        // A position that has left the plan still has its history.
        if (page.Rows.Count == 0 && wanted.Position is { } position && live.Snapshot.FindPosition(position) is null)
        {
            throw ApiException.NotFound("position", position);
        }

        var next = page.Next is { } rest ? query.UrlWith(("from", ApiJson.Format(rest.From)), ("skip", rest.Skip)) : null;
        if (!isCsv)
        {
            await ReadingJson.WriteAsync(response, new ReadingList(page.Rows.Select(asJson), next));
            return;
        }

        // A spreadsheet follows no link, so without a limit it gets every page.
        var isWhole = query.Text("limit") is null;
        response.ContentType = $"{Csv}; charset=utf-8";
        response.Headers.Link = isWhole || next is null ? null : $"<{next}>; rel=\"next\"";
        await response.WriteAsync(TextOf(page, asCsv));
        while (isWhole && page.Next is not null)
        {
            page = await read(page.Next);
            var text = TextOf(page, asCsv);
            await response.WriteAsync(text[(text.IndexOf('\n') + 1)..], request.HttpContext.RequestAborted);
        }
    }

    private static string TextOf<TRow>(ReadingPage<TRow> page, Action<TextWriter, IEnumerable<TRow>> asCsv)
    {
        using var text = new StringWriter();
        asCsv(text, page.Rows);
        return text.ToString();
    }
}
