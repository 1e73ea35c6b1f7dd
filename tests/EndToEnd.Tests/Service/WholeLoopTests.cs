using System.Diagnostics;
using System.Text.Json;
using FieldKit.Testing;

namespace FieldKit.EndToEnd.Service;

public sealed class WholeLoopTests
{
    private const string Site = """
        name: flat
        coverage: {k: 1, spare: 1}
        sensors: [{id: heat, range: 6, battery_hours: 9000}]
        rooms:
          - {id: hall, box: [0, 0, 14, 3], z: [0, 3]}
          - {id: kitchen, box: [0, 3, 5, 7], z: [0, 3]}
        """;

    private static readonly string[] QuickTimes = ["--report", "0.3", "--check-in", "1", "--lost-after", "20"];

    [Fact]
    public async Task APlannedBuildingSleepsFailsWakesRecoversAndRestarts()
    {
        using var folder = new ScratchFolder();
        var (plan, data) = (folder.PathOf("plan.json"), folder.PathOf("data"));
        Assert.Equal(0, (await Built.RunAsync("fieldkit", "plan", folder.Write("site.yaml", Site), "-o", plan)).ExitStatus);
        Assert.Equal(0, (await Built.RunAsync("fieldkit", "schedule", plan, "-o", plan)).ExitStatus);

        await using var gateway = await GatewayProcess.StartAsync(data, ["--plan", plan, .. QuickTimes]);
        Assert.Equal("blind", (await gateway.GetAsync("coverage")).Text("state"));

        using var nodes = Process.Start(Built.Start(
            "fieldkit-gateway",
            ["simulate", plan, "--mqtt", $"{gateway.Mqtt}", "--password-file", Path.Combine(data, "admin-token")]))!;
        try
        {
            var (failed, spare) = await SleepAsync(gateway);
            await FailAndWakeAsync(gateway, nodes, failed, spare);
            await nodes.StandardInput.WriteLineAsync($"repair {failed}");
            await gateway.UntilAsync("work-orders", orders => orders.IdsIn("work_orders", "open").Count == 0);

            await gateway.KillAsync();
            await using var again = await GatewayProcess.StartAsync(data, ["--mqtt", $"{gateway.Mqtt}", .. QuickTimes]);
            await again.UntilAsync("coverage", coverage => coverage.Text("state") == "ok");
            Assert.Equal(gateway.Token, again.Token);
            Assert.NotEmpty((await again.GetAsync($"readings?position={spare}")).List("readings"));
            Assert.Single((await again.GetAsync("work-orders")).List("work_orders"));
            Assert.Equal(0, await again.StopAsync());
        }
        finally
        {
            nodes.Kill();
        }
    }

    [Fact]
    public async Task WhatWasAcknowledgedSurvivesAKillAndNobodyCountsUntilItReportsAgain()
    {
        using var folder = new ScratchFolder();
        var plan = folder.Write("plan.yaml", Site + "\npositions: [{id: kitchen-01, at: [2.5, 5, 3]}]");
        await using (var gateway = await GatewayProcess.StartAsync(folder.PathOf("data"), "--plan", plan))
        {
            await gateway.Http.DoAsync("PUT", "positions/kitchen-01/node", """{"node": "fitted"}""");
            using var node = await TestNode.ConnectAsync(gateway, "flat", "fitted");
            await Task.WhenAll(Enumerable.Range(0, 50).Select(number => node.ReportAsync(20 + number / 100.0)));
            await gateway.KillAsync();
        }

        await using var again = await GatewayProcess.StartAsync(folder.PathOf("data"), "--plan", plan);

        var readings = (await again.GetAsync("readings?position=kitchen-01")).List("readings");
        Assert.Equal(Enumerable.Range(1, 50), readings.Select(row => row.GetProperty("seq").GetInt32()).Order());
        var position = await again.GetAsync("positions/kitchen-01");
        Assert.Equal(("fitted", "unseen"), (position.Text("node"), position.Text("state")));
    }

    /// <summary>Waits until one of the kitchen's two nodes watches it alone.</summary>
    private static async Task<(string Awake, string Asleep)> SleepAsync(GatewayProcess gateway)
    {
        static string? InKitchen(JsonElement positions, string state) =>
            positions.IdsIn("positions", state).Find(id => id.StartsWith("kitchen", StringComparison.Ordinal));

        await gateway.UntilAsync("coverage", coverage => coverage.Text("state") == "ok");
        var settled = await gateway.UntilAsync(
            "positions", now => InKitchen(now, "awake") is not null && InKitchen(now, "asleep") is not null);
        Assert.Equal("ok", (await gateway.GetAsync("coverage")).Text("state"));
        return (InKitchen(settled, "awake")!, InKitchen(settled, "asleep")!);
    }

    private static async Task FailAndWakeAsync(GatewayProcess gateway, Process nodes, string failed, string spare)
    {
        using var stream = await EventReader.OpenAsync(gateway.Http, "events");
        await nodes.StandardInput.WriteLineAsync($"fail {failed}");

        List<string> story = [];
        while (story is not [.., "kitchen ok"])
        {
            var entry = await stream.NextAsync();
            var subject = entry.Text("type") switch
            {
                "position" => entry.Text("position"),
                "coverage" => entry.Text("zone"),
                _ => null,
            };
            if (subject?.StartsWith("kitchen", StringComparison.Ordinal) == true)
            {
                story.Add($"{subject} {entry.Text("state")}");
            }
        }

        Assert.Equal([$"{failed} lost", "kitchen blind", $"{spare} awake", "kitchen ok"], story);
        var orders = await gateway.UntilAsync(
            "work-orders", now => now.List("work_orders").Exists(order => order.List("add").Count > 0));
        Assert.Equal(failed, orders.List("work_orders").Single().List("replace").Single().GetString());
    }
}
