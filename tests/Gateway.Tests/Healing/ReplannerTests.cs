using System.Runtime.Versioning;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Tests.Monitoring;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Healing;

/// <summary>The planner is a shell script here: its second argument is the input, and its fourth the output.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class ReplannerTests : IDisposable
{
    private static readonly Site Pair = Plans.Hall(2, batteryHours: 48);
    private static readonly Site Holed = Plans.Wing().With("east", position => position with { Failed = true });

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("echo 'out of luck' >&2; exit 134", "status 134. out of luck")]
    [InlineData("exit 0", "cannot be used")]
    [InlineData("echo '{' > \"$4\"", "cannot be used")]
    [InlineData("exec sleep 60", "ended after 2 s")]
    public async Task APlannerThatMisbehavesIsAFault(string script, string fault) =>
        Assert.Contains(
            fault,
            (await AskAsync(new PlannerRequest(1, Pair), script, seconds: script.Contains("sleep") ? 2 : 60)).Fault);

    [Fact]
    public async Task AMissingOrGreedyPlannerIsAFault()
    {
        var missing = new Replanner(new PlannerSettings { Path = _folder.PathOf("none") });
        Assert.Contains(
            "cannot be started",
            (await missing.AnswerAsync(new PlannerRequest(1, Pair), CancellationToken.None)).Fault);
        Assert.Contains("more than 0 MB", (await AskAsync(new PlannerRequest(1, Pair), "exec sleep 60", megabytes: 0)).Fault);
    }

    [Theory]
    [InlineData(null, "a", "a", "b", "b")]
    [InlineData("battery", "a", "a", "a", "b")]
    [InlineData("below k", "a", "", "b")]
    public async Task AScheduleIsUsedOnlyIfItPassesTheCheck(string? fault, params string[] slots)
    {
        var answer = await AskAsync(new PlannerRequest(1, Pair), Giving(Pair with { Schedule = Plans.Schedule(slots) }));
        Assert.Equal(fault is null ? 4 : null, answer.Schedule?.Slots);
        Assert.Contains(fault ?? "none", answer.Fault ?? "none");
    }

    [Theory]
    [InlineData(12.5, 1)]
    [InlineData(6, 0)]
    public async Task ARepairIsUsedOnlyIfItIsProven(double x, int repairs)
    {
        // The answer also claims that the failed sensor works, which must not be believed.
        var claimed = Plans.Wing() with { Positions = [.. Plans.Wing().Positions, Plans.At("new", x)] };
        var answer = await AskAsync(new PlannerRequest(1, Holed) { ZonesToRepair = ["hall"] }, Giving(claimed));
        Assert.Equal((repairs, repairs == 0), (answer.Repairs.Count, answer.Fault is not null));
    }

    [Fact]
    public async Task AZoneThatCannotBeCoveredDoesNotKeepTheRestFromASchedule()
    {
        var answer = await AskAsync(
            new PlannerRequest(1, Holed),
            $"cp \"$2\" '{_folder.PathOf("asked.json")}'; cp \"$2\" \"$4\"; exit 1");
        Assert.Equal((null, null), (answer.Fault, answer.Schedule));
        Assert.Equal([0, 1], SiteDocument.Read(_folder.PathOf("asked.json")).Rooms.Select(room => room.K ?? 1));
    }

    [Fact]
    public async Task WithNothingLeftToCoverThePlannerIsNotRun()
    {
        var dead = Plans.Hall(1).With("a", position => position with { Failed = true });
        var answer = await AskAsync(new PlannerRequest(1, dead), "exit 2");
        Assert.Equal((null, null), (answer.Fault, answer.Schedule));
    }

    private string Giving(Site answer) => $"cp '{_folder.Write("answer.json", SiteDocument.ToJson(answer))}' \"$4\"";

    private Task<PlannerAnswer> AskAsync(PlannerRequest request, string script, double seconds = 60, int megabytes = 512)
    {
        // Another process makes the program: a file that this one has open for writing, even in a fork, cannot be run.
        var written = _folder.Write("planner.txt", $"#!/bin/sh\n{script}\n");
        using var copy = System.Diagnostics.Process.Start("install", ["-m", "755", written, _folder.PathOf("planner")]);
        copy.WaitForExit();
        var settings = new PlannerSettings { Path = _folder.PathOf("planner"), Seconds = seconds, Megabytes = megabytes };
        return new Replanner(settings).AnswerAsync(request, CancellationToken.None);
    }
}
