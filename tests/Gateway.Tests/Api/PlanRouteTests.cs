using System.Net;
using FieldKit.Gateway.Tests.Hosting;
using FieldKit.Shared.Documents;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Api;

public sealed class PlanRouteTests
{
    [Fact]
    public async Task AFaultyPlanListsEveryErrorAndChangesNothing()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.CoverAsync();

        using var response = await gateway.Http.CallAsync(
            "PUT", "plan", TestGateway.Plan.Replace("range", "rnage").Replace("openings", "doors"));

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        var lines = (await response.JsonAsync()).List("errors").Select(error => error.GetProperty("line").GetInt32());
        Assert.Equal([2, 6], lines.Distinct());
        Assert.Equal("ok", (await gateway.Http.GetJsonAsync("coverage")).Text("state"));
        Assert.Single((await gateway.Http.GetJsonAsync("plan/versions")).List("versions"));
    }

    [Fact]
    public async Task AnUploadedPlanCannotReadTheGatewaysFiles()
    {
        await using var gateway = await TestGateway.StartAsync();
        var list = gateway.Folder.Write("positions.csv", "id,x,y,z\nhall-09,1,1,3\n");

        using var response = await gateway.Http.CallAsync(
            "PUT", "plan", $"{TestGateway.Plan.Split("positions:")[0]}positions: {list}");

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
    }

    [Fact]
    public async Task ANewPlanIsInForceAtOnceAndTheOldOneIsKept()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.CoverAsync();

        await gateway.Http.DoAsync("PUT", "plan", TestGateway.Plan.Replace("k: 2", "k: 3").Replace("name: flat\n", ""));

        Assert.Equal("degraded", (await gateway.Http.GetJsonAsync("coverage")).Text("state"));
        var (now, before) = (await gateway.Http.GetStringAsync("plan"), await gateway.Http.GetStringAsync("plan?version=1"));
        Assert.Equal(("flat", 3), (SiteDocument.Parse(now, "now").Name, SiteDocument.Parse(now, "now").Rooms[0].K));
        Assert.Equal(2, SiteDocument.Parse(before, "before").Rooms[0].K);
    }

    [Fact]
    public async Task ThePlanAsBuiltHasFittingsAndCorrections()
    {
        await using var gateway = await TestGateway.StartAsync();

        await gateway.Http.DoAsync("PUT", "positions/hall-01/node", """{"node": "z2m:hall/east"}""");
        await gateway.Http.DoAsync("PUT", "positions/hall-01/place", """{"at": [1.25, 2, 3]}""");
        await gateway.Http.DoAsync("DELETE", "positions/hall-02/node");

        var positions = SiteDocument.Parse(await gateway.Http.GetStringAsync("plan"), "built").Positions;
        Assert.Equal(("z2m:hall/east", 1.25, null), (positions[0].Node, positions[0].At.X, positions[1].Node));
        Assert.Equal(2, (await gateway.Http.GetJsonAsync("status")).GetProperty("plan_version").GetInt32());
    }

    [Fact]
    public async Task TheScheduleInForceHasAStart()
    {
        await using var gateway = await TestGateway.StartAsync();
        Assert.Null((await gateway.Http.GetJsonAsync("schedule")).Text("starts_at"));

        await gateway.Http.DoAsync(
            "PUT",
            "plan",
            TestGateway.Plan + "\nschedule: {slots: 3, awake: {hall-01: [[0, 3]], hall-02: [[0, 3]], =den: [[0, 3]]}}");

        var schedule = await gateway.Http.UntilAsync("schedule", answer => answer.Text("starts_at") is not null);
        Assert.Equal("[[0,3]]", schedule.GetProperty("awake").GetProperty("hall-01").GetRawText());
        Assert.Equal(0, schedule.GetProperty("slot").GetInt32());
    }
}
