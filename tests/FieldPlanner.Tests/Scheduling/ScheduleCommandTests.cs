using FieldKit.Shared.Documents;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Scheduling;

public sealed class ScheduleCommandTests : IDisposable
{
    private const string Plan = """
        sensors: [{id: heat, range: 6, shape: cylinder, battery_hours: 240}, {id: wired, range: 6, shape: cylinder}]
        rooms:
          - {id: lab, box: [0, 0, 6, 6], z: [0, 3]}
          - {id: store, box: [6, 0, 10, 4], z: [0, 3]}
          - {id: lobby, box: [10, 0, 14, 4], z: [0, 3]}
        positions:
          - {id: lab-1, at: [3, 3, 3]}
          - {id: lab-2, at: [2.5, 3, 3]}
          - {id: lab-3, at: [1, 1, 3]}
          - {id: store-1, at: [7, 2, 3]}
          - {id: store-2, at: [8, 2, 3]}
          - {id: store-3, at: [9, 2, 3]}
          - {id: lobby-1, at: [12, 2, 3], sensor: wired}
        result: {cost: 7, lower_bound: 6}

        """;

    private readonly ScratchFolder folder = new();

    private string Output => folder.PathOf("out.json");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("search")]
    [InlineData("exact")]
    public async Task TheLongestScheduleIsWrittenWithItsBound(string method)
    {
        var run = await RunAsync(Plan, "--method", method, "--json");
        var written = SiteDocument.Read(Output);

        Assert.Equal((0, 20, 20), (run.Status, written.Schedule!.Slots, written.Schedule.UpperBound));
        Assert.Equal([new(0, 20)], written.Schedule.Awake["lobby-1"].ToArray());
        Assert.True(run.Json.GetProperty("proven").GetBoolean());
        Assert.Equal(7, written.Result!.Value.GetProperty("cost").GetInt32());
    }

    [Fact]
    public async Task AnImpossibleLengthGetsAReasonRelaxationsAndTheBestSchedule()
    {
        var run = await RunAsync(Plan + "duty: {slots: 25}");

        Assert.Equal((1, 20), (run.Status, SiteDocument.Read(Output).Schedule!.Slots));
        Assert.Contains(
            "Proven impossible: the north-east corner of lab at (6, 6, 0) has 480 awake-hours over it and needs 600.",
            run.Output);
        Assert.Contains("  slots: 20\n  min_covered_slots: 20\n  min_covered_zones: 2\n  1 more sensor:", run.Output);
    }

    [Fact]
    public async Task SensorsAreAddedInTheRoomThatLacksThemAndNotBelowIt()
    {
        var run = await RunAsync(
            """
            sensors: [{id: heat, range: 6, shape: cylinder, battery_hours: 240}]
            rooms: [{id: cellar, box: [0, 0, 6, 6], z: [0, 3], k: 0}, {id: lab, box: [0, 0, 6, 6], z: [3, 6]}]
            positions: [{id: lab-1, at: [3, 3, 6]}]
            duty: {slots: 15}
            """,
            "--json");
        var added = Assert.Single(run.Json.GetProperty("relaxations").GetProperty("add").EnumerateArray());

        Assert.Equal("lab", added.GetProperty("room").GetString());
    }

    [Fact]
    public async Task AZoneWithNoSensorLeftGetsNoSchedule()
    {
        var run = await RunAsync(Plan, "--failed", "lab-1,lab-2", "--json");

        Assert.Equal((1, "impossible"), (run.Status, run.Json.GetProperty("status").GetString()));
        Assert.Contains("has 0 working sensors over it and needs 1", run.Json.GetProperty("reason").GetString());
        Assert.Null(SiteDocument.Read(Output).Schedule);
    }

    [Fact]
    public async Task AfterAFailureOnlyItsOwnRoomChanges()
    {
        const string Old = "schedule: {slots: 20, awake: {lab-1: [[0, 10]], lab-2: [[10, 20]], store-3: [[0, 3], [9, 16]], store-1: [[3, 9], [16, 20]]}}";
        var run = await RunAsync(Plan + Old, "--failed", "lab-1", "--json");
        var awake = SiteDocument.Read(Output).Schedule!.Awake;

        Assert.Equal([new(0, 10)], awake["lab-2"].ToArray());
        Assert.Equal([new(0, 3), new(9, 10)], awake["store-3"].ToArray());
        Assert.Equal(["lab-2", "lobby-1", "store-1", "store-3"], awake.Keys.Order());
        Assert.Equal(2, run.Json.GetProperty("changed").GetInt32());
    }

    [Fact]
    public async Task MainsSensorsAloneHaveNoBound()
    {
        await RunAsync(Plan.Replace(", battery_hours: 240", "", StringComparison.Ordinal));
        var schedule = SiteDocument.Read(Output).Schedule!;

        Assert.Equal((3650, null, 7), (schedule.Slots, schedule.UpperBound, schedule.Awake.Count));
    }

    [Fact]
    public async Task TheSameInputGivesTheSameFile()
    {
        await RunAsync(Plan + "duty: {max_awake_run: 2}");
        var first = await File.ReadAllTextAsync(Output);
        await RunAsync(Plan + "duty: {max_awake_run: 2}");

        Assert.Equal(first, await File.ReadAllTextAsync(Output));
    }

    [Theory]
    [InlineData("sensors: [{id: s, range: 1}]\ntargets: [{id: t, at: [0, 0, 0]}]", "no positions to schedule")]
    [InlineData(Plan + "duty: {slots: 200000}", "at most 100,000 slots")]
    public async Task BadInputTouchesNoFile(string plan, string cause)
    {
        var run = await RunAsync(plan);

        Assert.Equal((2, false), (run.Status, File.Exists(Output)));
        Assert.Contains(cause, run.Error);
    }

    private Task<CommandRun> RunAsync(string plan, params string[] options) =>
        CommandRun.OfAsync(["schedule", folder.Write("plan.yaml", plan), "-o", Output, .. options]);
}
