using System.Text.Json;
using FieldKit.Testing;

namespace FieldKit.EndToEnd.Healing;

/// <summary>The built gateway with the built planner as its child process.</summary>
public sealed class HealingTests
{
    private const string Plan = """
        name: flat
        coverage: {k: 1, spare: 2}
        sensors: [{id: heat, range: 6, cost: 40, battery_hours: 240}]
        rooms: [{id: hall, box: [0, 0, 4, 4], z: [0, 3]}]
        positions: [{id: a, at: [1, 2, 3]}, {id: b, at: [2, 2, 3]}, {id: c, at: [3, 2, 3]}]
        """;

    [Fact]
    public async Task AFailureBringsAScheduleAndARepairThatCanBeAccepted()
    {
        using var folder = new ScratchFolder();
        string[] options = ["--plan", folder.Write("plan.yaml", Plan), "--lost-after", "290", "--check-in", "290"];
        await using var gateway = await GatewayProcess.StartAsync(folder.PathOf("data"), options);
        using var a = await StartAsync(gateway, "a");
        using var b = await StartAsync(gateway, "b");
        using var c = await StartAsync(gateway, "c");
        await a.PublishAsync("status", "offline");

        var orders = await gateway.UntilAsync("work-orders", HasPositionsToAdd);
        var order = Assert.Single(orders.List("work_orders"));
        var added = Assert.Single(order.List("add")).Text("id");
        Assert.Equal(("a", 40), (Assert.Single(order.List("replace")).GetString(), order.GetProperty("cost").GetDouble()));

        // Two batteries of ten days each, less the moments that they have been awake.
        var built = await gateway.UntilAsync("plan", plan => plan.TryGetProperty("schedule", out _));
        Assert.InRange(built.GetProperty("schedule").GetProperty("slots").GetInt32(), 18, 20);

        await gateway.Http.DoAsync("POST", $"work-orders/{order.Text("id")}/accept");
        Assert.Equal("unseen", (await gateway.GetAsync($"positions/{added}")).Text("state"));
        Assert.Empty((await gateway.GetAsync("status")).List("faults"));
    }

    private static bool HasPositionsToAdd(JsonElement orders) =>
        orders.List("work_orders").Any(order => order.List("add").Count > 0);

    private static async Task<TestNode> StartAsync(GatewayProcess gateway, string id)
    {
        var node = await TestNode.ConnectAsync(gateway, "flat", id);
        await node.SayOnlineAsync();
        await node.ReportAsync(21);
        return node;
    }
}
