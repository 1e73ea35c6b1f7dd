using System.Net;
using System.Text.RegularExpressions;
using FieldKit.Gateway.Security;
using FieldKit.Gateway.Tests.Hosting;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Security;

public sealed partial class HttpAccessTests
{
    [Fact]
    public async Task EveryRouteIsClosedButHealthLoginAndThePagesFiles()
    {
        await using var gateway = await TestGateway.StartAsync();
        using var stranger = gateway.ClientWith(null);
        using var reader = gateway.ClientWith(await gateway.CredentialsAsync("add", "evacuation", "--role", "read"));
        var routes = (await gateway.Http.GetJsonAsync("/openapi.json")).GetProperty("paths").EnumerateObject()
            .Where(path => path.Name is not ("/healthz" or "/api/v1/session"))
            .SelectMany(path => path.Value.EnumerateObject()
                .Select(method => (method.Name.ToUpperInvariant(), Parameter().Replace(path.Name, "x"))))
            .Concat([("GET", "/openapi.json"), ("GET", "/maps/"), ("GET", "/maps/0.svg"), ("GET", "/nothing")])
            .ToList();

        Assert.True(routes.Count > 30);
        foreach (var (method, route) in routes)
        {
            Assert.Equal((route, HttpStatusCode.Unauthorized), (route, (await stranger.CallAsync(method, route)).StatusCode));
            var isChange = method != "GET" && route != "/api/v1/coverage/path";
            Assert.Equal(
                (route, isChange), (route, (await reader.CallAsync(method, route)).StatusCode == HttpStatusCode.Forbidden));
        }

        Assert.Equal(HttpStatusCode.OK, (await stranger.GetAsync("/healthz")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await stranger.GetAsync("/")).StatusCode);
    }

    [Fact]
    public async Task ANodesPasswordOpensNoRoute()
    {
        await using var gateway = await TestGateway.StartAsync();
        using var node = gateway.ClientWith(await gateway.CredentialsAsync("add", "hall-01", "--role", "node"));

        Assert.Equal(HttpStatusCode.Unauthorized, (await node.GetAsync("coverage")).StatusCode);
    }

    [Fact]
    public async Task ALoginLastsUntilLogoutOrRevocation()
    {
        await using var gateway = await TestGateway.StartAsync();
        var login = $$"""{"token": "{{await gateway.CredentialsAsync("add", "tech", "--role", "technician")}}"}""";
        using var browser = gateway.ClientWith(null);

        using var response = await browser.CallAsync("POST", "session", login);

        Assert.EndsWith("; path=/; samesite=strict; httponly", response.Headers.GetValues("Set-Cookie").Single());
        await browser.DoAsync("PUT", "positions/hall-01/node", """{"node": "new"}""");
        await browser.DoAsync("DELETE", "session");
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.GetAsync("coverage")).StatusCode);

        await browser.DoAsync("POST", "session", login);
        using var stream = await EventReader.OpenAsync(browser, "events");
        await gateway.CredentialsAsync("revoke", "tech");
        await browser.UntilAsync("session", session => session.Text("role") is null);
        await Assert.ThrowsAsync<EndOfStreamException>(() => stream.NextAsync("never"));
    }

    [Fact]
    public async Task WrongTokensAreLimitedAndLockNobodyOut()
    {
        await using var gateway = await TestGateway.StartAsync();
        using var mistaken = gateway.ClientWith("an-old-token");
        for (var attempt = 1; attempt < WrongGuesses.MostInWindow; attempt++)
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await mistaken.GetAsync("coverage")).StatusCode);
        }

        using var last = await mistaken.GetAsync("coverage");

        Assert.Equal((HttpStatusCode.TooManyRequests, WrongGuesses.Window), (last.StatusCode, last.Headers.RetryAfter?.Delta));
        Assert.Equal(HttpStatusCode.OK, (await gateway.Http.GetAsync("coverage")).StatusCode);
    }

    [Fact]
    public async Task OtherSitesAndForeignNamesAreRefusedAlsoWithoutCredentials()
    {
        await using var gateway = await TestGateway.StartAsync(
            settings => settings with { NoAuth = true, Hosts = ["gateway.example"] });
        var own = gateway.Http.BaseAddress!.GetLeftPart(UriPartial.Authority);
        (string Header, string Value, int Status)[] cases =
        [
            ("Origin", own, 200), ("Origin", "http://other.example", 403), ("Origin", "http://127.0.0.1:1", 403), ("Origin",
                "null", 403),
            ("Sec-Fetch-Site", "same-origin", 200), ("Sec-Fetch-Site", "cross-site", 403), ("Sec-Fetch-Site", "same-site", 403),
            ("Host", "localhost:8080", 200), ("Host", "[::1]:8080", 200), ("Host", "Gateway.example", 200),
            ("Host", "other.example", 400), ("Host", "localhost.other.example", 400),
        ];
        foreach (var (header, value, status) in cases)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "alarms/acknowledge")
            {
                Headers = { { header, value } },
            };
            Assert.Equal((value, status), (value, (int)(await gateway.Http.SendAsync(request)).StatusCode));
        }
    }

    [Fact]
    public async Task NoSecretReachesTheLogOrTheCredentialsFile()
    {
        await using var gateway = await TestGateway.StartAsync();
        var technician = await gateway.CredentialsAsync("add", "tech", "--role", "technician");
        string[] secrets = [gateway.Token, technician, "a-wrong-secret", "chosen-password"];
        await gateway.Http.DoAsync("POST", "enrolment");
        Assert.NotNull(gateway.Parts.Gatekeeper!.SignIn("porch", secrets[3], IPAddress.Loopback));
        await gateway.Http.DoAsync("DELETE", "enrolment");
        foreach (var secret in secrets)
        {
            using var client = gateway.ClientWith(secret);
            await client.GetAsync($"coverage?token={secret}");
            await client.CallAsync("POST", "session", $$"""{"token": "{{secret}}"}""");
            gateway.Parts.Gatekeeper.SignIn(secret, secret, IPAddress.Loopback);
        }

        var written = await gateway.StopAsync() + File.ReadAllText(gateway.Folder.PathOf("data/credentials.json"));

        Assert.Contains("Refused wrong", written);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, written));
    }

    [GeneratedRegex("{[a-z]+}")]
    private static partial Regex Parameter();
}
