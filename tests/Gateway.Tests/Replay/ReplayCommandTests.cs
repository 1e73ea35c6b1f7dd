using System.Text.Json;
using FieldKit.Gateway.Tests.Monitoring;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Replay;

public sealed class ReplayCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private Site _plan = Plans.Wing();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("time,node,temperature\n100,s,21\n110,s,35.5\n120,s,60\n", 100)]
    [InlineData("Temperature;Node;Time\n60;s;120\n21;s;100\n35,5;s;110\n", 100)]
    [InlineData("time,node,temperature\ns,,°C\n100,s,21\n110,s,35.5\n120,s,60\n", 100)]
    [InlineData("time,s,humidity\n100,21,50\n110,35.5,50\n120,60,50\n", 100)]
    [InlineData("time,node,temperature\n2026-03-02T09:00Z,s,21\n2026-03-02T09:00:10Z,s,35\n2026-03-02T10:00:20+01:00,s,60", 0)]
    public async Task AFireIsToldOnTheLogsClockHoweverTheLogIsLaidOut(string log, double start)
    {
        var events = await EventsAsync(log);
        var heat = events.Where(told => told.GetProperty("type").GetString() == "heat");
        Assert.Equal(
            [(start, "normal"), (start + 10, "warning"), (start + 20, "alarm")],
            heat.Select(told => (told.GetProperty("t").GetDouble(), told.GetProperty("heat").GetString()!)));
    }

    [Theory]
    [InlineData("k\u00FCche", "ku\u0308che")]
    [InlineData("be\u0302\u0323p", "b\u1EC7p")]
    [InlineData("\u043C\u043E\u0439\u043A\u0430", "\u043C\u043E\u0438\u0306\u043A\u0430")]
    [InlineData("\u30AC\u30B9", "\u30AB\u3099\u30B9")]
    [InlineData("\uC8FC\uBC29", "\u110C\u116E\u1107\u1161\u11BC")]
    public async Task ANodeIsFoundInEitherOfUnicodesForms(string fitted, string logged)
    {
        _plan = _plan.With("s", position => position with { Node = fitted });
        foreach (var log in (string[])[$"time,node,temperature\n0,{logged},21\n", $"time,{logged}\n0,21\n"])
        {
            Assert.Equal(fitted, (await EventsAsync(log))[0].GetProperty("node").GetString());
        }
    }

    [Theory]
    [InlineData("35", 35)]
    [InlineData("50.5", 50.5)]
    public async Task ADeadlineFallsBetweenRows(string lostAfter, double t)
    {
        var events = await EventsAsync("time,node,temperature\n0,s,21\n500,s,nan\n", "--lost-after", lostAfter);
        var states = events.Where(told => told.GetProperty("type").GetString() == "position");
        Assert.Equal(
            [(0, "awake"), (t, "lost"), (500, "faulty")],
            states.Select(told => (told.GetProperty("t").GetDouble(), told.GetProperty("state").GetString()!)));
    }

    [Theory]
    [InlineData("time,node\n0,s\n", "needs the columns")]
    [InlineData("time,node,temperature\n", "no readings")]
    [InlineData("time,node,temperature\n0,s,21\n1,s,warm\n", "'warm' is not a number")]
    [InlineData("time,node,temperature\n0,x,21\n", "none of its nodes")]
    [InlineData("time,node,temperature\n1772442000000,s,21\n", "milliseconds")]
    [InlineData("time,node,temperature\n0,s,21\n2026-03-02T09:00:00Z,s,21\n", "mixes dates")]
    public async Task ABadLogIsRefusedBeforeAnyEvent(string log, string cause)
    {
        var (status, output, error) = await RunAsync(log);
        Assert.Equal((2, ""), (status, output));
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }

    private async Task<List<JsonElement>> EventsAsync(string log, params string[] options)
    {
        var (status, output, _) = await RunAsync(log, ["--json", .. options]);
        Assert.Equal(0, status);
        return [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
    }

    private async Task<(int Status, string Output, string Error)> RunAsync(string log, params string[] options)
    {
        SiteDocument.Write(_plan, _folder.PathOf("plan.json"));
        using StringWriter output = new(), error = new();
        var status = await Program.RunAsync(
            ["replay", _folder.PathOf("plan.json"), _folder.Write("log.csv", log), .. options],
            output,
            error);
        return (status, output.ToString(), error.ToString());
    }
}
