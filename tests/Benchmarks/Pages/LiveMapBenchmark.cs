using System.Diagnostics;
using FieldKit.Testing;
using Microsoft.Playwright;

namespace FieldKit.Benchmarks.Pages;

/// <summary>Opens the planned office tower in a phone-sized Chromium with an empty cache.</summary>
internal sealed class LiveMapBenchmark : IBenchmark
{
    private const double TargetSeconds = 2;
    private const int PhoneSlowdown = 4;

    public string Name => "pages";

    public async Task RunAsync(Bench bench)
    {
        if (bench.Input("sites/office-tower.json") is not { } tower)
        {
            return;
        }

        using var folder = new ScratchFolder();
        var plan = folder.PathOf("plan.json");
        await ToolRun.OfAsync("plan", tower, "-o", plan, "--time", "10");
        var report = await ToolRun.OfAsync("report", plan, "-o", folder.PathOf("plan.html"));
        var positions = report.Result.GetProperty("positions").GetInt32();

        await using var gateway = await GatewayProcess.StartAsync(folder.PathOf("data"), "--plan", plan, "--no-auth");
        await using var browser = await Chromium.StartAsync();
        var first = await OpenAsync(browser, gateway.Url, slowdown: 1);
        var slowed = await OpenAsync(browser, gateway.Url, PhoneSlowdown);
        bench.Row(
            $"Office tower, {positions} positions: first visit until the map is painted and has zoomed",
            $"{first.Usable:0.00} s", $"{TargetSeconds} s", first.Usable <= TargetSeconds);
        bench.Row("Then another level", $"{first.NextLevel:0.00} s");
        bench.Row($"A later visit, with the browser slowed {PhoneSlowdown} times", $"{slowed.Usable:0.00} s");
        bench.Row("Its HTML report", $"{report.Seconds:0.0} s, {new FileInfo(folder.PathOf("plan.html")).Length / 1e6:0.0} MB");
    }

    private static async Task<(double Usable, double NextLevel)> OpenAsync(Chromium browser, Uri gateway, int slowdown)
    {
        var page = await browser.OpenAsync(phone: true);
        var tools = await page.Context.NewCDPSessionAsync(page);
        await tools.SendAsync("Emulation.setCPUThrottlingRate", new() { ["rate"] = slowdown });

        var watch = Stopwatch.StartNew();
        await page.GotoAsync(gateway.ToString());
        await UntilPaintedAsync(page, "#map [data-position][data-look]");
        var whole = await page.Locator("#map-canvas > svg").GetAttributeAsync("viewBox");
        await page.GetByLabel("Zoom in").TapAsync();
        await UntilPaintedAsync(page, $"#map-canvas > svg:not([viewBox='{whole}'])");
        var usable = watch.Elapsed.TotalSeconds;

        watch.Restart();
        await page.Locator("#map-controls select").SelectOptionAsync("1");
        await UntilPaintedAsync(page, "#map [data-zone=f1-corridor][data-look]");
        var nextLevel = watch.Elapsed.TotalSeconds;
        await page.CloseAsync();
        return (usable, nextLevel);
    }

    /// <summary>Looks at every frame; a locator's slower polling would add to the time.</summary>
    private static async Task UntilPaintedAsync(IPage page, string selector) => await page.EvaluateAsync("""
        async selector => {
          while (!document.querySelector(selector)) {
            await new Promise(requestAnimationFrame);
          }
          await new Promise(requestAnimationFrame);
        }
        """, selector).WaitAsync(Wait.Patience);
}
