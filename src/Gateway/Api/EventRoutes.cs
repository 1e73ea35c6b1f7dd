using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring;
using Microsoft.OpenApi;

namespace FieldKit.Gateway.Api;

internal sealed record EventList(IReadOnlyList<MonitorEvent> Events, string? Next);

/// <summary>The event log: forwards, backwards, or as a stream.</summary>
internal sealed class EventRoutes(EventLog events, EventStream stream)
{
    private const int UsualLimit = 1_000;
    private const int MostEvents = 5_000;

    public void Map(IEndpointRouteBuilder api) => api.MapGet("/events", AnswerAsync)
        .WithSummary("The event log, oldest first; with Accept: text/event-stream, a resumable stream")
        .WithQuery("after", JsonSchemaType.Integer, "The last id that was seen. A stream also takes Last-Event-ID")
        .WithQuery("before", JsonSchemaType.String, "An id, or latest: reads backwards, newest first")
        .WithQuery("limit", JsonSchemaType.Integer, $"Events of one answer: {UsualLimit} unless given, at most {MostEvents}")
        .Produces<EventList>()
        .AlsoProduces(EventStream.MediaType);

    private async Task AnswerAsync(HttpRequest request)
    {
        var query = new Query(request);
        var after = query.Whole("after", 0);
        if (query.Accepts(EventStream.MediaType))
        {
            await stream.SendAsync(request.HttpContext, ResumedAt(request) ?? after);
            return;
        }

        var limit = (int)Math.Min(query.Whole("limit", 1) ?? UsualLimit, MostEvents);
        var before = query.Text("before") == "latest" ? long.MaxValue : query.Whole("before", 0);
        if (before is not null && after is not null)
        {
            throw new ApiException(400, "Give 'after' or 'before', not both.");
        }

        // One more than the limit tells whether a page follows.
        var found =
            await (before is null ? events.AfterAsync(after ?? 0, limit + 1) : events.BeforeAsync(before.Value, limit + 1));
        var next = found.Count > limit ? query.UrlWith((before is null ? "after" : "before", found[limit - 1].Id)) : null;
        await request.HttpContext.Response.WriteAsJsonAsync(new EventList([.. found.Take(limit)], next), ApiJson.Options);
    }

    private static long? ResumedAt(HttpRequest request) => request.Headers["Last-Event-ID"].ToString() switch
    {
        "" => null,
        var text when long.TryParse(text, out var id) && id >= 0 => id,
        _ => throw new ApiException(400, "Last-Event-ID must be the id of an event."),
    };
}
