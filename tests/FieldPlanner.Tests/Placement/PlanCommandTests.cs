using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Documents;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Placement;

public sealed class PlanCommandTests : IDisposable
{
    private const string Corridor = """
        sensors: [{id: heat, range: 5, shape: cylinder, cost: 40}]
        rooms: [{id: hall, box: [0, 0, 27, 2], z: [0, 3]}]
        """;

    private readonly ScratchFolder folder = new();

    private string PlanPath => folder.PathOf("plan.json");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task APlanIsCheckedAndMendedAfterAFailure()
    {
        var planned = await CommandRun.OfAsync("plan", folder.Write("site.yaml", Corridor), "-o", PlanPath, "--json");
        Assert.Equal(
            (0, 120, true),
            (planned.Status, planned.Json.GetProperty("cost").GetInt32(), planned.Json.GetProperty("optimal").GetBoolean()));
        Assert.Equal(["hall-01", "hall-02", "hall-03"], SiteDocument.Read(PlanPath).Positions.Select(position => position.Id));
        Assert.Equal(0, (await CommandRun.OfAsync("check", PlanPath)).Status);

        var failed = await CommandRun.OfAsync("check", PlanPath, "--failed", "hall-01,hall-03", "--json");
        var holes = failed.Json
            .GetProperty("holes")
            .EnumerateArray()
            .Select(hole => hole.GetProperty("at")[0].GetDouble() < 13)
            .Order();
        Assert.Equal(1, failed.Status);
        Assert.Equal([false, true], holes);
        Assert.Equal(10 / 27.0, failed.Json.GetProperty("covered").GetDouble(), 0.01);

        var mended = await CommandRun.OfAsync("plan", PlanPath, "--failed", "hall-02", "-o", PlanPath, "--json");
        Assert.Equal((0, """["hall-04"]"""), (mended.Status, mended.Json.GetProperty("added").GetRawText()));
        Assert.True(SiteDocument.Read(PlanPath).Positions[1].Failed);
    }

    [Fact]
    public async Task AMethodThatLeavesHolesSaysSoAndStillWritesItsPlan()
    {
        var site = folder.Write("site.yaml", "sensors: [{id: s, range: 2}]\nrooms: [{id: yard, box: [0, 0, 12, 12], z: [0, 0]}]");
        var run = await CommandRun.OfAsync("plan", site, "-o", PlanPath, "--method", "greedy", "--grid", "3");
        Assert.Equal(1, run.Status);
        Assert.Contains("Not proven", run.Output);
        Assert.False(SiteDocument.Read(PlanPath).Result!.Value.GetProperty("proven").GetBoolean());
    }

    [Theory]
    [InlineData("no position 'attic'", "--failed", "attic")]
    [InlineData("--time", "--time", "0")]
    [InlineData("--budget", "--budget", "-1")]
    [InlineData("--budget", "--budget", "5", "--method", "iteg")]
    [InlineData("paper's method", "--grid", "1")]
    [InlineData("greedy", "--method", "magic")]
    public async Task BadUsageTouchesNoFile(string message, params string[] options)
    {
        var run = await CommandRun.OfAsync(["plan", folder.Write("site.yaml", Corridor), "-o", PlanPath, .. options]);
        Assert.Equal((2, false), (run.Status, File.Exists(PlanPath)));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void AnInterruptedSearchKeepsItsBestPlan()
    {
        using var interruption = new CancellationTokenSource();
        var limit = new SearchLimit(TimeSpan.FromDays(1), TimeProvider.System, interruption.Token);
        var task = PlacementTask.Of(Sketch.SiteOf(5.3, Sketch.Block(0, 0, 40, 30)), seed: 1, limit);
        var (_, result) = Planning.Run(task, new PlanSettings { Progress = (_, _) => interruption.Cancel() });
        Assert.True(result is { Proven: true, Optimal: false });
    }
}
