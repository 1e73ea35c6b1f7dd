using System.Net.ServerSentEvents;
using System.Text.Json;

namespace FieldKit.Testing;

/// <summary>A client of the gateway's event stream.</summary>
internal sealed class EventReader(HttpResponseMessage response, IAsyncEnumerator<SseItem<string>> items) : IDisposable
{
    public static async Task<EventReader> OpenAsync(HttpClient http, string route, string? lastEventId = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, route) { Headers = { { "Accept", "text/event-stream" } } };
        if (lastEventId is not null)
        {
            request.Headers.Add("Last-Event-ID", lastEventId);
        }

        var response = (await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead)).EnsureSuccessStatusCode();
        return new EventReader(
            response, SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync().GetAsyncEnumerator());
    }

    /// <summary>The next event of this type, or with null of any.</summary>
    /// <exception cref="EndOfStreamException">The gateway ended the stream.</exception>
    public async Task<JsonElement> NextAsync(string? type = null)
    {
        using var patience = new CancellationTokenSource(Wait.Patience);
        while (await items.MoveNextAsync().AsTask().WaitAsync(patience.Token))
        {
            if (type is null || items.Current.EventType == type)
            {
                return JsonElement.Parse(items.Current.Data);
            }
        }

        throw new EndOfStreamException();
    }

    public void Dispose() => response.Dispose();
}
