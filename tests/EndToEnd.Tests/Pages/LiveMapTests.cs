using System.Globalization;
using System.Text;
using FieldKit.Testing;
using Microsoft.Playwright;
using static FieldKit.EndToEnd.Pages.Visit;
using static Microsoft.Playwright.Assertions;

namespace FieldKit.EndToEnd.Pages;

public sealed class LiveMapTests
{
    [Fact]
    public Task TheMapMovesAndShowsNothingAsCoveredOnceTheGatewayIsGone() => RunAsync(phone: false, withPlan: true, async visit =>
    {
        await visit.ReportAsync("office-01", 21, occupied: true);
        await visit.SignInAsync("");
        await visit.Page.GetByLabel("Level", new() { Exact = true }).SelectOptionAsync("1");
        await visit.SeeOnMapAsync("zone", "office", "ok");
        await Expect(visit.OnMap("note", "office").Locator(".person")).ToBeVisibleAsync();

        var whole = await ViewBoxAsync(visit.Page);
        await visit.PressAsync("Zoom in");
        var zoomed = await ViewBoxAsync(visit.Page);
        await visit.Page.Mouse.MoveAsync(400, 400);
        await visit.Page.Mouse.DownAsync();
        await visit.Page.Mouse.MoveAsync(300, 400);
        await visit.Page.Mouse.UpAsync();
        Assert.Equal(whole[2] / 1.6, zoomed[2], 0.01);
        Assert.True((await ViewBoxAsync(visit.Page))[0] > zoomed[0]);

        await visit.Gateway.KillAsync();
        await visit.SeeAsync("Stale: coverage is unknown");
        await visit.SeeOnMapAsync("zone", "office", "unknown");
        await visit.SeeOnMapAsync("position", "office-01", "unknown");
        await visit.LookAsync("stale");
    });

    [Fact]
    public Task APhonePinchesTheMapGoesStaleOutOfRangeAndRecovers() => RunAsync(phone: true, withPlan: true, async visit =>
    {
        await visit.ReportAsync("office-01", 21);
        await visit.SignInAsync("zone/office");
        await visit.SeeOnMapAsync("zone", "office", "ok");

        var whole = await ViewBoxAsync(visit.Page);
        await PinchOpenAsync(visit.Page);
        await Wait.UntilAsync(() => ViewBoxAsync(visit.Page), view => Math.Abs(view[2] - whole[2] / 2) < 1);

        // Requests hang, as they do when a phone walks out of range.
        await visit.Page.RouteAsync("**/api/v1/coverage", _ => { });
        await visit.SeeAsync("has not answered in time");
        await visit.SeeOnMapAsync("zone", "office", "unknown");
        await visit.LookAsync("stale");
        await visit.Page.UnrouteAllAsync();
        await visit.SeeOnMapAsync("zone", "office", "ok");
    });

    [Fact]
    public Task TheMapShowsTheWholeLevelAgainAfterAPosition() => RunAsync(phone: true, withPlan: false, async visit =>
    {
        var positions = Enumerable.Range(0, 40).Select(i => $"{{id: p{i}, at: [{i}, 2, 3]}}");
        var plan = "sensors: [{id: heat, range: 5}]\nrooms: [{id: hall, box: [0, 0, 40, 4], z: [0, 3]}]\n"
            + $"positions: [{string.Join(", ", positions)}]";
        await visit.SignInAsync("plan");
        await UploadAsync(visit, plan);
        await visit.SeeAsync("is now in force");
        await visit.GoAsync("");
        var whole = await ViewBoxAsync(visit.Page);

        await visit.GoAsync("position/p3");
        await Wait.UntilAsync(() => ViewBoxAsync(visit.Page), view => view[2] < whole[2] / 2);
        await visit.GoAsync("");

        await Wait.UntilAsync(() => ViewBoxAsync(visit.Page), view => Math.Abs(view[2] - whole[2]) < 1);
    });

    [Fact]
    public Task AnAlarmShowsOnEveryPageAndOnlyATechnicianAcknowledgesIt() => RunAsync(phone: true, withPlan: true, async visit =>
    {
        foreach (var temperature in (double[])[21, 35, 48, 62, 75])
        {
            await visit.ReportAsync("office-01", temperature);
        }

        await visit.SignInAsync("zone/office", token: "not-the-token");
        await Expect(visit.Page.Locator(".notice")).ToBeVisibleAsync();
        await visit.LookAsync("login");
        await visit.SignInAsync("zone/office", await visit.TokenAsync("read"));
        await visit.SeeOnMapAsync("zone", "office", "alarm");
        await Expect(visit.Page.GetByRole(AriaRole.Button, new() { Name = "Acknowledge" })).ToHaveCountAsync(0);
        await visit.GoAsync("more");
        await visit.PressAsync("Sign out");
        await visit.SeeAsync("Sign in");

        await visit.SignInAsync("zone/office", await visit.TokenAsync("technician"));
        await visit.SeeAsync("It holds until it has cooled and been acknowledged");
        await visit.LookAsync("alarm");
        await visit.PressAsync("Acknowledge");
        await visit.SeeAsync("(acknowledged)");
        (string Page, string Text)[] pages =
        [
            ("", "Needs attention"), ("events", "office-01"), ("batteries", "office-01"),
            ($"zone/{Uri.EscapeDataString(AwkwardRoom)}", "Each cross on the map"),
        ];
        foreach (var (page, text) in pages)
        {
            await visit.GoAsync(page);
            await visit.SeeAsync(text);
            await visit.SeeAsync("Heat alarm in Office");
            await visit.LookAsync($"alarm-{page.Split('/')[0]}");
        }
    });

    [Fact]
    public Task AFreshGatewayTakesAnUploadedPlanButNotAFaultyOne() => RunAsync(phone: false, withPlan: false, async visit =>
    {
        await visit.SignInAsync("");
        await visit.Page.GetByRole(AriaRole.Link, new() { Name = "Upload a plan" }).ClickAsync();
        await UploadAsync(visit, Plan + "<b>romms: []");
        await visit.SeeAsync("line 12");
        await visit.LookAsync("plan-refused");

        await UploadAsync(visit, Plan);
        await visit.SeeAsync("wing.yaml is now in force");
        await visit.GoAsync("");
        await visit.SeeOnMapAsync("position", AwkwardPosition, "unfitted");
        await Expect(visit.Page.Locator("#map .name").First).ToHaveTextAsync(AwkwardRoom);
    });

    private static async Task UploadAsync(Visit visit, string plan)
    {
        var file = new FilePayload { Name = "wing.yaml", MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(plan) };
        await visit.Page.GetByLabel("Plan file").SetInputFilesAsync(file);
        await visit.PressAsync("Upload and apply");
    }

    /// <summary>Two fingers on the map move to twice their distance.</summary>
    private static async Task PinchOpenAsync(IPage page)
    {
        var tools = await page.Context.NewCDPSessionAsync(page);
        Task TouchAsync(string type, params int[] fingers) => tools.SendAsync("Input.dispatchTouchEvent", new()
        {
            ["type"] = type,
            ["touchPoints"] = fingers.Select((x, id) => new { x, y = 250, id }).ToArray(),
        });
        await TouchAsync("touchStart", 150, 250);
        await TouchAsync("touchMove", 100, 300);
        await TouchAsync("touchEnd");
    }

    private static async Task<double[]> ViewBoxAsync(IPage page) =>
        [.. (await page.Locator("#map-canvas > svg").GetAttributeAsync("viewBox"))!.Split(' ')
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
}
