using System.Net;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Hosting;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Api;

public sealed class CoverageRouteTests
{
    [Fact]
    public async Task WhatIsNotKnownIsNeverReassuring()
    {
        await using var gateway = await TestGateway.StartAsync();

        var coverage = await gateway.Http.GetJsonAsync("coverage");

        Assert.Equal(("blind", "unknown"), (coverage.Text("state"), coverage.Text("heat")));
        Assert.Matches(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$", coverage.Text("as_of"));
        Assert.Equal(5, coverage.GetProperty("valid_for_s").GetDouble());
        Assert.StartsWith(
            """{"id":"hall","k":2,"depth":0,"covered":0,"watched":0,"state":"blind","heat":"unknown","""
                + "\"temperature\":null,\"occupied\":null,",
            coverage.List("zones")[0].GetRawText());
    }

    [Fact]
    public async Task APointAndAPathFollowALostNode()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.CoverAsync();
        const string Path = """{"points": [[1, 2, 1], [5, 2, 1], [9.5, 2, 1], [9.5, 3.9, 1]]}""";
        Assert.Equal("ok", (await gateway.Http.DoAsync("POST", "coverage/path", Path)).Text("state"));

        await gateway.SendAsync(new NodeOffline("hall-02"), new NodeOffline("=den"));

        var point = await gateway.Http.UntilAsync("coverage/point?x=1&y=0.5&z=1", answer => answer.Text("state") == "degraded");
        Assert.Equal(["hall-01"], point.List("positions").Select(id => id.GetString()));
        var path = await gateway.Http.DoAsync("POST", "coverage/path", Path);
        Assert.Equal(("blind", "unknown"), (path.Text("state"), path.Text("heat")));
        Assert.Equal("degraded", path.List("legs")[0].Text("state"));
        Assert.Equal(TestGateway.Den, path.List("legs")[2].Text("zone"));
    }

    [Fact]
    public async Task AnIdInAUrlMayBeAnyText()
    {
        await using var gateway = await TestGateway.StartAsync();

        var zone = await gateway.Http.GetJsonAsync($"coverage/zones/{Uri.EscapeDataString(TestGateway.Den)}");

        Assert.Equal(TestGateway.Den, zone.Text("id"));
        var other = await gateway.Http.GetAsync($"coverage/zones/{Uri.EscapeDataString("a/b / <b>")}");
        Assert.Equal(HttpStatusCode.NotFound, other.StatusCode);
    }

    [Fact]
    public async Task EveryRefusalIsAProblemThatNamesItsCause()
    {
        (string Method, string Route, string? Body, int Status, string Detail)[] cases =
        [
            ("GET", "coverage/point?x=1&y=1", null, 400, "'z' is missing"),
            ("GET", "coverage/point?x=1,5&y=1&z=1", null, 400, "'x' must be a number"),
            ("GET", "coverage/point?x=NaN&y=1&z=1", null, 400, "'x' must be a number"),
            ("GET", "coverage/point?x=1&x=2&y=1&z=1", null, 400, "more than once"),
            ("GET", "coverage/zones/attic", null, 404, "no zone 'attic'"),
            ("GET", "nothing", null, 404, "No route"),
            ("DELETE", "coverage", null, 405, "No route"),
            ("POST", "coverage/path", "{", 400, "not understood"),
            ("POST", "coverage/path", "null", 400, "not understood"),
            ("POST", "coverage/path", """{"points": null}""", 400, "$.points"),
            ("POST", "coverage/path", """{"points": [[1, 1], [2, 2]]}""", 400, "$.points[0]"),
            ("POST", "coverage/path", """{"points": []}""", 400, "2 to 1000 points"),
            ("POST", "coverage/path", """{"points": [[1, 1, 1], [1e300, 1, 1]]}""", 400, "from the origin"),
            ("PUT", "positions/hall-01/node", "{}", 400, "not understood"),
            ("PUT", "positions/hall-01/node", """{"node": ""}""", 400, ""),
            ("PUT", "positions/hall-01/node", """{"node": "a", "unit": "R"}""", 400, "C, F or K"),
            ("PUT", "positions/hall-01/node", """{"node": "hall-02"}""", 409, "hall-02"),
            ("PUT", "positions/attic-01/node", """{"node": "a"}""", 404, "attic-01"),
            ("PUT", "positions/hall-01/place", """{"at": [50, 50, 3]}""", 400, ""),
            ("POST", "walk-test", """{"minutes": -1}""", 400, ""),
            ("POST", "walk-test", """{"positions": [null]}""", 400, "list of ids"),
            ("POST", "work-orders/none/accept", null, 404, "none"),
            ("POST", "enrolment", """{"minutes": 1e9}""", 400, "at most 120"),
            ("GET", "readings?from=03/04/2026", null, 400, "'from' must be a time"),
            ("GET", "readings?from=2026-03-02&to=2026-03-01", null, 400, "after 'to'"),
            ("GET", "readings?step=0", null, 400, "'step'"),
            ("GET", "readings?limit=-1", null, 400, "'limit'"),
            ("GET", "readings?position=attic-01", null, 404, "attic-01"),
            ("GET", "events?after=x", null, 400, "'after'"),
            ("GET", "plan?version=9", null, 404, "version '9'"),
        ];
        await using var gateway = await TestGateway.StartAsync();
        foreach (var (method, route, body, status, detail) in cases)
        {
            using var response = await gateway.Http.CallAsync(method, route, body);

            Assert.Equal((route, body, status), (route, body, (int)response.StatusCode));
            Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
            var problem = await response.JsonAsync();
            Assert.Equal(status, problem.GetProperty("status").GetInt32());
            Assert.Contains(detail, problem.Text("detail"));
        }
    }

    [Fact]
    public async Task AnOversizedBodyIsRefusedBeforeItIsSent()
    {
        await using var gateway = await TestGateway.StartAsync();
        gateway.Http.DefaultRequestHeaders.ExpectContinue = true;

        using var response = await gateway.Http.CallAsync("POST", "coverage/path", new string(' ', (1 << 20) + 1));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }

    [Fact]
    public async Task AStalledMonitorIsNotServedAsTheLastGoodState()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.CoverAsync();
        Assert.Contains("fieldkit_zones{state=\"ok\"} 2", await gateway.Http.GetStringAsync("/metrics"));
        using var stream = await EventReader.OpenAsync(gateway.Http, "events");

        await gateway.Clock.StallForAsync(TimeSpan.FromSeconds(6));

        string[] routes = ["coverage", "coverage/zones/hall", "coverage/point?x=1&y=1&z=1", "positions", "nodes", "/healthz"];
        foreach (var route in routes)
        {
            using var response = await gateway.Http.GetAsync(route);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
            Assert.Contains("monitor", (await response.JsonAsync()).Text("detail"));
        }

        var metrics = await gateway.Http.GetStringAsync("/metrics");
        Assert.Contains("fieldkit_working{part=\"monitor\"} 0", metrics);
        Assert.DoesNotContain("fieldkit_zones", metrics);
        Assert.Equal("blind", (await stream.NextAsync("stalled")).Text("state"));

        gateway.Clock.Resume();
        await Wait.UntilAsync(() => gateway.Http.GetAsync("/healthz"), response => response.IsSuccessStatusCode);
    }
}
