using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Hosting;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Api;

public sealed class EventRouteTests
{
    [Fact]
    public async Task PagesGiveEveryEventOnceInEitherDirection()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.CoverAsync();
        var all = await gateway.Http.UntilAsync(
            "events", page => page.List("events").Exists(entry => entry.Text("type") == "coverage"));
        var ids = all.List("events").Select(IdOf).ToList();

        Assert.Null(all.Text("next"));
        Assert.Equal(ids, await FollowAsync(gateway, "events?limit=2"));
        Assert.Equal(ids.AsEnumerable().Reverse(), await FollowAsync(gateway, "events?limit=2&before=latest"));
    }

    [Fact]
    public async Task AStreamStartsNowAndResumesWhereItEnded()
    {
        await using var gateway = await TestGateway.StartAsync();
        await gateway.CoverAsync();
        JsonElement lost;
        using (var first = await EventReader.OpenAsync(gateway.Http, "events"))
        {
            Assert.Equal("ok", (await first.NextAsync("heartbeat")).Text("state"));
            await gateway.SendAsync(new NodeOffline("hall-01"));
            lost = await first.NextAsync("position");
        }

        await gateway.SendAsync(new NodeOffline("hall-02"));
        await gateway.RestartAsync();

        Assert.Equal(("hall-01", "lost"), (lost.Text("position"), lost.Text("state")));
        using var second = await EventReader.OpenAsync(gateway.Http, "events?after=0", lastEventId: $"{IdOf(lost)}");
        Assert.Equal("hall-02", (await second.NextAsync("position")).Text("position"));
    }

    [Fact]
    public async Task AnIdFromBeforeARestoreDoesNotHideNewEvents()
    {
        await using var gateway = await TestGateway.StartAsync();
        using var stream = await EventReader.OpenAsync(gateway.Http, "events?after=999999999");

        await gateway.CoverAsync();

        Assert.Equal("awake", (await stream.NextAsync("position")).Text("state"));
    }

    [Fact]
    public async Task AClientThatReadsNothingHoldsUpNobody()
    {
        await using var gateway = await TestGateway.StartAsync(settings => settings with { NoAuth = true });
        using var slow = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 1024 };
        await slow.ConnectAsync(gateway.Http.BaseAddress!.Host, gateway.Http.BaseAddress.Port);
        await slow.SendAsync(Encoding.ASCII.GetBytes(
            "GET /api/v1/events?after=0 HTTP/1.1\r\nHost: localhost\r\nAccept: text/event-stream\r\n\r\n"));
        using var quick = await EventReader.OpenAsync(gateway.Http, "events");

        // More than the sockets' buffers hold.
        for (var number = 0; number < 200; number++)
        {
            await gateway.Parts.Inbox.ExecuteAsync(new SetFault($"test-{number}", new string('x', 30_000)));
            Assert.Equal($"test-{number}", (await quick.NextAsync("fault")).Text("fault"));
        }

        await gateway.CoverAsync();
        Assert.Equal("awake", (await quick.NextAsync("position")).Text("state"));
    }

    private static long IdOf(JsonElement entry) => entry.GetProperty("id").GetInt64();

    private static async Task<List<long>> FollowAsync(TestGateway gateway, string? url)
    {
        List<long> ids = [];
        while (url is not null)
        {
            var page = await gateway.Http.GetJsonAsync(url);
            ids.AddRange(page.List("events").Select(IdOf));
            url = page.Text("next");
        }

        return ids;
    }
}
