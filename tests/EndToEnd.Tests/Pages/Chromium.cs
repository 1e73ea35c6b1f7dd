using Microsoft.Playwright;

namespace FieldKit.Testing;

/// <summary>The system's Chromium, or the browser that the variable CHROMIUM names.</summary>
internal sealed class Chromium(IPlaywright driver, IBrowser browser) : IAsyncDisposable
{
    public static async Task<Chromium> StartAsync()
    {
        var driver = await Playwright.CreateAsync();
        var path = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium";
        return new Chromium(driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = path }));
    }

    /// <summary>A tab with no cookies and an empty cache.</summary>
    public async Task<IPage> OpenAsync(bool phone)
    {
        var page = await browser.NewPageAsync(new()
        {
            ViewportSize = phone ? new() { Width = 390, Height = 844 } : new() { Width = 1280, Height = 800 },
            IsMobile = phone,
            HasTouch = phone,
        });
        page.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        driver.Dispose();
    }
}
