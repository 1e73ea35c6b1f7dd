using System.Collections.Concurrent;
using System.Text.Json;
using FieldKit.Testing;
using Microsoft.Playwright;

namespace FieldKit.EndToEnd.Pages;

/// <summary>
/// A technician's visit: a real gateway with credentials on, nodes that report, and a browser.
/// Screenshots are kept in the folder that the variable SCREENSHOTS names.
/// </summary>
internal sealed class Visit : IAsyncDisposable
{
    public const string AwkwardRoom = "<b>=1+1";
    public const string AwkwardPosition = "<b>=1+1/#1";

    /// <summary>Each room is covered by its one position, and only the office's has a node.</summary>
    public const string Plan = $$"""
        fieldkit: 1
        name: wing
        sensors: [{id: heat, range: 5.3, cost: 40, battery_hours: 9000}]
        rooms:
          - {id: "{{AwkwardRoom}}", level: Ground, box: [0, 0, 6, 4], z: [0, 3]}
          - {id: store, name: Store, level: Ground, box: [6, 0, 12, 4], z: [0, 3]}
          - {id: office, name: Office, level: First, box: [0, 0, 6, 4], z: [3.3, 6.3]}
        positions:
          - {id: "{{AwkwardPosition}}", at: [3, 2, 3], node: null}
          - {id: store-01, at: [9, 2, 3], node: null}
          - {id: office-01, at: [3, 2, 6.3]}

        """;

    private readonly ScratchFolder folder = new();
    private readonly ConcurrentQueue<string> errors = new();
    private readonly Dictionary<string, TestNode> nodes = [];
    private Chromium? browser;
    private bool isPhone;

    public GatewayProcess Gateway { get; private set; } = null!;

    public IPage Page { get; private set; } = null!;

    public static async Task RunAsync(bool phone, bool withPlan, Func<Visit, Task> steps)
    {
        Assertions.SetDefaultExpectTimeout((float)Wait.Patience.TotalMilliseconds);
        await using var visit = new Visit { isPhone = phone };
        await visit.StartGatewayAsync(withPlan ? ["--plan", visit.folder.Write("plan.yaml", Plan)] : []);
        visit.browser = await Chromium.StartAsync();
        visit.Page = await visit.browser.OpenAsync(phone);
        visit.Watch(visit.Page);
        await steps(visit);
        Assert.Empty(visit.errors);
    }

    /// <summary>Nodes never time out, so that a slow machine changes no state; a short report closes work orders soon.</summary>
    private async Task StartGatewayAsync(params string[] options) =>
        Gateway = await GatewayProcess.StartAsync(folder.PathOf("data"), ["--lost-after", "290", "--report", "0.5", .. options]);

    /// <summary>Opens a page as a link or a QR label would, and signs in.</summary>
    public async Task SignInAsync(string page, string? token = null)
    {
        await Page.GotoAsync($"{Gateway.Url}#/{page}");
        await Page.GetByLabel("Token").FillAsync(token ?? Gateway.Token!);
        await PressAsync("Sign in");
    }

    public async Task<string> TokenAsync(string role)
    {
        var added = await Built.RunAsync(
            "fieldkit-gateway", "credentials", "add", role, "--role", role, "--data", folder.PathOf("data"));
        return added.Output.Trim();
    }

    public Task GoAsync(string page) => Page.GotoAsync($"{Gateway.Url}#/{page}");

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();

    public Task SeeAsync(string text) =>
        Assertions.Expect(Page.Locator("#top, #banners, #view").Filter(new() { HasText = text }).First).ToBeVisibleAsync();

    public ILocator OnMap(string kind, string id) => Page.Locator($"#map [data-{kind}='{id}']");

    public Task SeeOnMapAsync(string kind, string id, string look) =>
        Assertions.Expect(OnMap(kind, id)).ToHaveAttributeAsync("data-look", look);

    /// <summary>Touches or clicks the map, this share of the way across and down an element of it.</summary>
    public async Task TapAsync(ILocator element, float across = 0.5f, float down = 0.5f)
    {
        await Page.Locator("#map-canvas:not([aria-busy]) svg").WaitForAsync();
        var box = (await element.BoundingBoxAsync())!;
        var (x, y) = (box.X + across * box.Width, box.Y + down * box.Height);
        await (isPhone ? Page.Touchscreen.TapAsync(x, y) : Page.Mouse.ClickAsync(x, y));
    }

    public async Task ReportAsync(string node, double temperature, int rssi = -60, bool? occupied = null)
    {
        if (!nodes.TryGetValue(node, out var sender))
        {
            nodes[node] = sender = await TestNode.ConnectAsync(Gateway, "wing", node);
        }

        await sender.PublishAsync("reading", JsonSerializer.Serialize(new { temperature, rssi, occupied, battery = 87 }));
    }

    public void CutPower(string node)
    {
        nodes[node].Dispose();
        nodes.Remove(node);
    }

    /// <summary>Checks that no name has become markup and that nothing is wider than the screen.</summary>
    public async Task LookAsync(string name)
    {
        Assert.Equal(0, await Page.Locator("b").CountAsync());
        var fits = await Page.Locator("#view").EvaluateAsync<bool>("view => view.scrollWidth <= view.clientWidth");
        Assert.True(fits, $"The page '{name}' is too wide.");
        if (Environment.GetEnvironmentVariable("SCREENSHOTS") is { } kept)
        {
            await Page.ScreenshotAsync(new() { Path = Path.Combine(kept, $"{(isPhone ? "phone" : "desktop")}-{name}.png") });
        }
    }

    public async ValueTask DisposeAsync()
    {
        nodes.Values.ToList().ForEach(node => node.Dispose());
        await (browser?.DisposeAsync() ?? default);
        await (Gateway?.DisposeAsync() ?? default);
        folder.Dispose();
    }

    /// <summary>Notes script errors, breaches of the content policy, and requests to anywhere but the gateway.</summary>
    private void Watch(IPage page)
    {
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                errors.Enqueue(message.Text);
            }
        };
        page.Request += (_, request) =>
        {
            if (!Gateway.Url.IsBaseOf(new Uri(request.Url)))
            {
                errors.Enqueue($"A request went to {request.Url}");
            }
        };
    }
}
