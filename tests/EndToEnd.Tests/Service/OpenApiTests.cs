using System.Text.Json;
using System.Text.Json.Nodes;
using FieldKit.Testing;
using Json.Schema;

namespace FieldKit.EndToEnd.Service;

/// <summary>
/// Calls every operation of <c>/openapi.json</c> on a gateway that has something to tell, and holds each answer to it.
/// </summary>
public sealed class OpenApiTests
{
    private const string Plan = """
        name: flat
        sensors: [{id: heat, range: 6, battery_hours: 9000}]
        rooms: [{id: hall, box: [0, 0, 5, 4], z: [0, 3]}, {id: den, box: [5, 0, 9, 4], z: [0, 3]}]
        positions: [{id: a, at: [2, 2, 3]}, {id: b, at: [7, 2, 3]}, {id: c, at: [3, 2, 3]}]
        schedule: {slots: 2, awake: {a: [[0, 2]], b: [[0, 2]]}}
        """;

    private static readonly (string Operation, string Url, string? Body)[] Calls =
    [
        ("GET /coverage/zones/{id}", "coverage/zones/hall", null),
        ("GET /coverage/zones/{id}/holes", "coverage/zones/den/holes", null),
        ("GET /coverage/point", "coverage/point?x=1&y=1&z=1", null),
        ("GET /coverage/point", "coverage/point?x=100&y=1&z=1", null),
        ("POST /coverage/path", "coverage/path", """{"points": [[1, 1, 1], [8, 1, 1], [20, 1, 1]]}"""),
        ("GET /positions/{id}", "positions/a", null),
        ("GET /readings", "readings?step=60", null),
        ("GET /readings", "readings?limit=1", null),
        ("POST /walk-test", "walk-test", """{"minutes": 5, "positions": ["c"]}"""),
        ("GET /walk-test", "walk-test", null),
        ("DELETE /walk-test", "walk-test", null),
        ("POST /coverage/zones/{id}/acknowledge", "coverage/zones/hall/acknowledge", null),
        ("POST /alarms/acknowledge", "alarms/acknowledge", null),
        ("POST /work-orders/{id}/accept", "work-orders/ORDER/accept", null),
        ("PUT /positions/{id}/node", "positions/c/node", """{"node": "shelly:c", "unit": "F"}"""),
        ("DELETE /positions/{id}/node", "positions/c/node", null),
        ("PUT /positions/{id}/place", "positions/c/place", """{"at": [3.5, 2, 3]}"""),
        ("POST /positions/{id}/give-up", "positions/c/give-up", null),
        ("PUT /rooms/{id}/node", "rooms/hall/node", """{"node": "radar"}"""),
        ("DELETE /rooms/{id}/node", "rooms/hall/node?node=radar", null),
        ("POST /enrolment", "enrolment", """{"minutes": 1}"""),
        ("DELETE /enrolment", "enrolment", null),
        ("POST /session", "session", """{"token": "TOKEN"}"""),
        ("DELETE /session", "session", null),
        ("PUT /plan", "plan", """{"sensors": [{"id": "heat", "range": 6}], "targets": [{"id": "safe", "at": [0, 0, 0]}]}"""),
        ("GET /events", "events", null),
    ];

    [Fact]
    public async Task EveryOperationAnswersAsDescribed()
    {
        using var folder = new ScratchFolder();
        await using var gateway = await GatewayProcess.StartAsync(
            folder.PathOf("data"), "--plan", folder.Write("plan.yaml", Plan));
        using var hot = await TestNode.ConnectAsync(gateway, "flat", "a");
        var order = await StageFireAndFailureAsync(gateway, hot);
        var document = JsonNode.Parse(await gateway.Http.GetStringAsync("/openapi.json"))!;
        var operations = document["paths"]!.AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(method => (Path: path.Key, Method: method)))
            .ToDictionary(
                route => $"{route.Method.Key.ToUpperInvariant()} {route.Path.Replace("/api/v1", "")}",
                route => (route.Path, Description: route.Method.Value!));
        var plainGets = operations
            .Where(operation => operation.Key.StartsWith("GET", StringComparison.Ordinal) && !operation.Key.Contains('{'))
            .Where(operation => operation.Key is not ("GET /metrics" or "GET /coverage/point"))
            .Select(operation => (Operation: operation.Key, Url: operation.Value.Path, Body: (string?)null))
            .ToList();

        foreach (var (operation, url, body) in plainGets.Concat(Calls))
        {
            var description = operations[operation].Description;
            var answer = await gateway.Http.DoAsync(
                operation.Split(' ')[0], url.Replace("ORDER", order), body?.Replace("TOKEN", gateway.Token));
            Conforms(document, description["responses"]!["200"]!["content"]!["application/json"]!, answer, operation);
            if (body is not null)
            {
                Conforms(
                    document, description["requestBody"]!["content"]!["application/json"]!, JsonElement.Parse(body), operation);
            }
        }

        var problem = await (await gateway.Http.CallAsync("PUT", "plan", "room: 1")).JsonAsync();
        Conforms(
            document,
            operations["PUT /plan"].Description["responses"]!["default"]!["content"]!["application/problem+json"]!,
            problem,
            "a problem");
        Assert.Equal(
            ["GET /metrics", "HEAD /healthz"],
            operations.Keys.Except(plainGets.Concat(Calls).Select(call => call.Operation)).Order());

        var page = await File.ReadAllTextAsync(Checkout.PathOf("docs/evacuation-api.md"));
        Assert.All(operations.Keys, operation => Assert.Contains($" {operation.Split(' ')[1]}", page));
    }

    /// <summary>Leaves an alarm, a lost node, an unfitted node and a work order, whose id it returns.</summary>
    private static async Task<string> StageFireAndFailureAsync(GatewayProcess gateway, TestNode hot)
    {
        using (var lost = await TestNode.ConnectAsync(gateway, "flat", "b"))
        using (var stranger = await TestNode.ConnectAsync(gateway, "flat", "radar"))
        {
            await Task.WhenAll(lost.ReportAsync(21), stranger.PublishAsync("reading", """{"occupied": true, "battery": 50}"""));
        }

        foreach (var temperature in (double[])[21, 35, 50, 65, 80])
        {
            await hot.ReportAsync(temperature);
        }

        await gateway.UntilAsync("status", status => status.List("alarms").Count > 0);
        var orders = await gateway.UntilAsync(
            "work-orders", now => now.List("work_orders").Exists(order => order.List("add").Count > 0));
        return orders.List("work_orders")[0].Text("id")!;
    }

    private static void Conforms(JsonNode document, JsonNode media, JsonElement json, string what)
    {
        var schema = new JsonObject
        {
            ["allOf"] = new JsonArray(media["schema"]!.DeepClone()),
            ["$defs"] = document["components"]!["schemas"]!.DeepClone(),
        };
        ForbidOtherFields(schema);
        var result = JsonSchema.FromText(
            schema.ToJsonString().Replace("#/components/schemas/", "#/$defs/"),
            new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new() })
            .Evaluate(json, new EvaluationOptions { OutputFormat = OutputFormat.List });
        var errors = (result.Details ?? []).SelectMany(
            detail => (detail.Errors ?? []).Select(error => $"{detail.InstanceLocation}: {error.Value}"));
        Assert.True(result.IsValid, $"{what}: {string.Join("; ", errors)} in {json}");
    }

    /// <summary>The document allows fields to be added later; today's answers must have none that it does not name.</summary>
    private static void ForbidOtherFields(JsonNode? node)
    {
        foreach (var child in (node as JsonObject)?.Select(pair => pair.Value) ?? node as JsonArray ?? [])
        {
            ForbidOtherFields(child);
        }

        if (node is JsonObject schema && schema.ContainsKey("properties"))
        {
            schema["additionalProperties"] = false;
        }
    }
}
