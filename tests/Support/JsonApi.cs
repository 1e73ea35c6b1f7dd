using System.Text;
using System.Text.Json;

namespace FieldKit.Testing;

/// <summary>Calls the gateway's API as a client would, and reads its JSON.</summary>
internal static class JsonApi
{
    public static async Task<JsonElement> GetJsonAsync(this HttpClient http, string route)
    {
        using var response = await http.GetAsync(route);
        return await response.SuccessAsync();
    }

    public static Task<JsonElement> UntilAsync(this HttpClient http, string route, Func<JsonElement, bool> condition) =>
        Wait.UntilAsync(() => http.GetJsonAsync(route), condition);

    public static Task<HttpResponseMessage> CallAsync(this HttpClient http, string method, string route, string? body = null) =>
        http.SendAsync(new HttpRequestMessage(new HttpMethod(method), route)
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json"),
        });

    /// <summary>Makes a call that must succeed.</summary>
    public static async Task<JsonElement> DoAsync(this HttpClient http, string method, string route, string? body = null)
    {
        using var response = await http.CallAsync(method, route, body);
        return await response.SuccessAsync();
    }

    public static async Task<JsonElement> JsonAsync(this HttpResponseMessage response) =>
        JsonElement.Parse(await response.Content.ReadAsStringAsync());

    public static string? Text(this JsonElement json, string field) => json.GetProperty(field).GetString();

    public static List<JsonElement> List(this JsonElement json, string field) => [.. json.GetProperty(field).EnumerateArray()];

    /// <summary>The ids of the items in a list that have this state.</summary>
    public static List<string> IdsIn(this JsonElement json, string list, string state) =>
        [.. json.List(list).Where(item => item.Text("state") == state).Select(item => item.Text("id")!)];

    private static async Task<JsonElement> SuccessAsync(this HttpResponseMessage response) => response.IsSuccessStatusCode
        ? await response.JsonAsync()
        : throw new HttpRequestException(
            $"{response.RequestMessage?.RequestUri} answered {await response.Content.ReadAsStringAsync()}");
}
