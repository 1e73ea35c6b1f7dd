using System.Diagnostics;
using System.Text.RegularExpressions;
using FieldKit.Testing;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FieldKit.EndToEnd.Pages;

public sealed class DemoPageTests
{
    [Fact]
    public async Task AVisitorFailsANodeAndStartsAFire()
    {
        SetDefaultExpectTimeout((float)Wait.Patience.TotalMilliseconds);
        using var folder = new ScratchFolder();
        var start = Built.Start("fieldkit-gateway", ["demo", "--no-tour", "--http", "127.0.0.1:0"]);
        start.Environment["TMPDIR"] = folder.Root;
        using var demo = Process.Start(start)!;
        try
        {
            await using var browser = await Chromium.StartAsync();
            var page = await browser.OpenAsync(phone: false);
            var map = await MapAddressAsync(demo).WaitAsync(Wait.Patience * 2);

            await page.GotoAsync($"{map}#/position/workshop-01");
            await Expect(page.Locator(".heading .badge")).ToHaveTextAsync(new Regex("Awake|Asleep"));
            await page.GetByRole(AriaRole.Button, new() { Name = "Fail this node" }).ClickAsync();
            await page.GotoAsync($"{map}#/zone/kitchen");
            await page.GetByRole(AriaRole.Button, new() { Name = "Start a fire" }).ClickAsync();

            await Expect(page.Locator("#map [data-position=workshop-01]")).ToHaveAttributeAsync("data-look", "lost");

            // The kitchen's sensors also see the corridor through the door; the banner must name the source.
            await Expect(page.Locator("#banners")).ToContainTextAsync(new Regex("Heat (warning|alarm) in Kitchen.* more zone"));
        }
        finally
        {
            demo.Kill(entireProcessTree: true);
            await demo.WaitForExitAsync();
        }
    }

    private static async Task<string> MapAddressAsync(Process demo)
    {
        while (await demo.StandardOutput.ReadLineAsync() is { } line)
        {
            if (Regex.Match(line, @"live map is at (\S+)") is { Success: true } found)
            {
                return found.Groups[1].Value;
            }
        }

        throw new InvalidOperationException($"The demo ended early: {await demo.StandardError.ReadToEndAsync()}");
    }
}
