using System.Diagnostics;
using System.IO.Compression;
using System.Net;
using FieldKit.Testing;

namespace FieldKit.EndToEnd.Storage;

public sealed class DataFolderTests : IDisposable
{
    private const string Site = """
        name: kept
        sensors: [{id: heat, range: 6}]
        rooms: [{id: hall, box: [0, 0, 6, 4], z: [0, 3]}]
        positions: [{id: hall-01, at: [2, 2, 3]}]
        """;

    private readonly ScratchFolder _scratch = new();

    private string Data => _scratch.PathOf("data");

    public void Dispose() => _scratch.Dispose();

    /// <summary>The folder was left by a killed gateway. It is never made again: a new format adds a file and a test.</summary>
    [Fact]
    public async Task AFolderOfFormatOneIsResumed()
    {
        await ZipFile.ExtractToDirectoryAsync(Checkout.PathOf("tests/EndToEnd.Tests/Storage/Formats/1.zip"), Data);

        await using var gateway = await GatewayProcess.StartAsync(Data, "--no-auth");

        Assert.Equal([21.5, 20, 58, 66], await TemperaturesAsync(gateway));
        Assert.Equal([18.5, 21.5], await TemperaturesAsync(gateway, "readings?position=hall-01&step=3600"));
        Assert.Equal(
            ["hall-01", "spare"],
            (await gateway.GetAsync("positions")).List("positions").Select(position => position.Text("node")));
        Assert.Equal("alarm", (await gateway.GetAsync("coverage/zones/hall")).Text("heat"));
        var types = (await gateway.GetAsync("events?after=0")).List("events").Select(entry => entry.Text("type")).ToList();
        Assert.Contains("fitting", types);
        Assert.Contains("heat", types);
        Assert.Contains(
            "evacuation",
            (await Built.RunAsync("fieldkit-gateway", "credentials", "list", "--data", Data)).Output,
            StringComparison.Ordinal);
        Assert.False(Directory.Exists(Path.Combine(Data, "damaged")));
    }

    [Fact]
    public async Task AReadingResentAfterAKillIsStoredOnceAndWakesNobody()
    {
        await using (var killed = await StartAsync())
        {
            using var before = await TestNode.ConnectAsync(killed, "kept", "hall-01");
            await before.ReportAsync(21);
        }

        await using var gateway = await StartAsync();
        using var node = await TestNode.ConnectAsync(gateway, "kept", "hall-01");
        await node.ReportAsync(21);
        Assert.Equal("blind", (await gateway.GetAsync("coverage")).Text("state"));
        await node.ReportAsync(21.5);

        await gateway.UntilAsync("coverage", coverage => coverage.Text("state") == "ok");
        Assert.Equal([21, 21.5], await TemperaturesAsync(gateway));
    }

    [Fact]
    public async Task WhileNothingCanBeWrittenAlarmsGoOnAndAcknowledgementsWait()
    {
        await using var gateway = await StartAsync();
        using var node = await TestNode.ConnectAsync(gateway, "kept", "hall-01");
        await node.ReportAsync(21);
        await LimitFileSizeAsync(gateway, "0");

        Task[] reports = [node.ReportAsync(60), node.ReportAsync(70)];
        await gateway.UntilAsync("coverage/zones/hall", zone => zone.Text("heat") == "alarm");
        await gateway.UntilAsync("status", status => status.List("faults").Any(fault => fault.Text("id") == "storage"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await HealthAsync(gateway));
        Assert.DoesNotContain(reports, report => report.IsCompleted);

        await LimitFileSizeAsync(gateway, "unlimited");
        await Task.WhenAll(reports).WaitAsync(Wait.Patience);
        await Wait.UntilAsync(() => HealthAsync(gateway), status => status == HttpStatusCode.OK);
        await gateway.KillAsync();
        await using var restarted = await StartAsync();
        Assert.Equal([21, 60, 70], (await TemperaturesAsync(restarted)).Order());
    }

    [Fact]
    public async Task ZeroedFilesAreSetAsideAndTheGatewayStartsFromWhatIsLeft()
    {
        await using (var first = await StartAsync())
        {
            using var node = await TestNode.ConnectAsync(first, "kept", "hall-01");
            await node.ReportAsync(21);
            Assert.Equal(0, await first.StopAsync());
        }

        var databases = Directory.GetFiles(Data, "*.db", SearchOption.AllDirectories);
        foreach (var path in databases.Except([Path.Combine(Data, "state-copy.db")]))
        {
            await File.WriteAllBytesAsync(path, new byte[new FileInfo(path).Length]);
        }

        await using var gateway = await GatewayProcess.StartAsync(Data, "--no-auth");

        Assert.Equal("kept", (await gateway.GetAsync("plan")).Text("name"));
        await gateway.UntilAsync(
            "status", status => status.GetProperty("faults").ToString().Contains("damaged/readings-", StringComparison.Ordinal));
        Assert.Empty(await TemperaturesAsync(gateway));
        Assert.Equal(HttpStatusCode.OK, await HealthAsync(gateway));
    }

    private static async Task<List<double>> TemperaturesAsync(GatewayProcess gateway, string route = "readings") =>
        [.. (await gateway.GetAsync(route)).List("readings").Select(reading => reading.GetProperty("temperature").GetDouble())];

    private static async Task<HttpStatusCode> HealthAsync(GatewayProcess gateway)
    {
        using var response = await gateway.Http.GetAsync("/healthz");
        return response.StatusCode;
    }

    /// <summary>Makes every write to a file fail, without a full disk and without privileges.</summary>
    private static async Task LimitFileSizeAsync(GatewayProcess gateway, string bytes)
    {
        var prlimit = new ProcessStartInfo("prlimit", [$"--pid={gateway.Process.Id}", $"--fsize={bytes}:"]);
        Assert.Equal(0, (await Built.RunAsync(prlimit)).ExitStatus);
    }

    private Task<GatewayProcess> StartAsync() =>
        GatewayProcess.StartAsync(Data, "--plan", _scratch.Write("plan.yaml", Site), "--no-auth");
}
