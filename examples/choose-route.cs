// Chooses between two escape routes from the reading room of examples/building.yaml.
//
//   dotnet run examples/choose-route.cs -- [GATEWAY_URL [TOKEN_FILE]]
//
// FieldKit is not a certified fire alarm. This shows how to ask it; what to do with the answer is yours to engineer.
#:property PublishAot=false
#:property RestorePackagesWithLockFile=false
#:property RestoreLockedMode=false
#:property RuntimeIdentifiers=

using System.Net.Http.Json;
using System.Text.Json;

// Points are at head height, in the plan's metres.
(string Name, double[][] Points)[] routes =
[
    ("west stair", [[17, 5.25, 1.6], [17, 7.25, 1.6], [1.5, 7.25, 1.6]]),
    ("east stair", [[17, 5.25, 1.6], [24.5, 5.25, 1.6]]),
];

using var http = new HttpClient
{
    BaseAddress = new Uri(args.FirstOrDefault() ?? "http://127.0.0.1:8080"),
    Timeout = TimeSpan.FromSeconds(5),
};
if (args is [_, var tokenFile])
{
    http.DefaultRequestHeaders.Authorization = new("Bearer", File.ReadAllText(tokenFile).Trim());
}

var verdicts = await Task.WhenAll(routes.Select(route => AskAsync(route.Name, route.Points)));
foreach (var verdict in verdicts)
{
    Console.WriteLine($"{verdict.Route}: coverage {verdict.State}, heat {verdict.Heat}{verdict.Remark}");
}

// Only a route that is watched all along, and cool, is recommended. Not knowing is not safe.
var best = verdicts.Where(verdict => verdict is { Heat: "normal", State: "ok" or "degraded" })
    .MinBy(verdict => verdict.State != "ok");
Console.WriteLine(best is null ? "No route is known to be clear: follow the fixed evacuation plan." : $"Take the {best.Route}.");
return best is null ? 1 : 0;

async Task<Verdict> AskAsync(string route, double[][] points)
{
    try
    {
        using var response = await http.PostAsJsonAsync("/api/v1/coverage/path", new { points });
        var answer = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
        var hot = answer.GetProperty("legs").EnumerateArray().Select(leg => leg.GetProperty("heat_zone").GetString())
            .OfType<string>().FirstOrDefault();
        return new Verdict(
            route,
            answer.GetProperty("state").GetString()!,
            answer.GetProperty("heat").GetString()!,
            hot is null ? "" : $" in {hot}");
    }
    catch (Exception failure) when (failure is HttpRequestException or TaskCanceledException or JsonException)
    {
        // A gateway that is silent, stalled or refusing tells nothing about the route.
        return new Verdict(route, "blind", "unknown", $" ({failure.Message})");
    }
}

internal sealed record Verdict(string Route, string State, string Heat, string Remark);
