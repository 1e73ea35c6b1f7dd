using FieldKit.Testing;
using Microsoft.Playwright;
using static FieldKit.EndToEnd.Pages.Visit;
using static Microsoft.Playwright.Assertions;

namespace FieldKit.EndToEnd.Pages;

public sealed class CommissioningTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task ATechnicianGoesFromBarePositionsToASignedHandover(bool phone) => RunAsync(phone, withPlan: true, async visit =>
    {
        await FitByWarmingAsync(visit);
        await FitFromTheMapAsync(visit);
        await CorrectThePlaceAsync(visit);
        await SwapADeadNodeAsync(visit);
        await visit.GoAsync("handover");
        await visit.SeeAsync("Not ready to sign");
        await WalkAsync(visit);
        await visit.GoAsync("handover");
        await visit.SeeAsync("Ready to sign: every check passes");
        await visit.SeeAsync("9.00, 2.00, 3.00 m");
        await visit.LookAsync("handover");
    });

    private static async Task FitByWarmingAsync(Visit visit)
    {
        await visit.ReportAsync("office-01", 21, occupied: true);
        await visit.ReportAsync("node-a", 21, rssi: -92);
        await visit.ReportAsync("node-b", 21);
        await visit.SignInAsync($"position/{Uri.EscapeDataString(AwkwardPosition)}");
        await Expect(visit.Page.Locator("h1")).ToHaveTextAsync(AwkwardPosition);
        await visit.SeeOnMapAsync("zone", AwkwardRoom, "blind");
        var nodes = visit.Page.Locator(".node strong");
        await Expect(nodes).ToHaveTextAsync(["node-a", "node-b"]);

        await visit.ReportAsync("node-b", 24.5);
        await Expect(nodes).ToHaveTextAsync(["node-b", "node-a"]);
        await nodes.First.ClickAsync();
        await visit.SeeAsync("the gateway notices within 5 min");
        await visit.LookAsync("fit");
        await visit.PressAsync("Fit node-b here");

        await visit.SeeOnMapAsync("zone", AwkwardRoom, "ok");
        await visit.SeeAsync("-60 dBm");
        await visit.SeeAsync("Next to fit: store-01");
        await visit.LookAsync("fitted");
    }

    private static async Task FitFromTheMapAsync(Visit visit)
    {
        await visit.Page.GetByRole(AriaRole.Link, new() { Name = "Commission" }).ClickAsync();
        await visit.SeeAsync("1 of 2 fitted");
        await visit.PressAsync("Show the whole level");
        await visit.LookAsync("commission");
        await visit.TapAsync(visit.OnMap("position", "store-01").Locator("path"));
        await Expect(visit.Page.Locator(".node strong")).ToHaveTextAsync(["node-a"]);
        await visit.PressAsync("node-a");
        await visit.SeeAsync("Its signal is weak.");
        await visit.PressAsync("Fit node-a here");
        await visit.SeeAsync("All covered");
    }

    private static async Task CorrectThePlaceAsync(Visit visit)
    {
        await visit.PressAsync("Correct the place");
        await visit.PressAsync("Show the whole level");
        await visit.TapAsync(visit.OnMap("zone", "store"), across: 0.9f, down: 0.75f);
        Assert.Equal(11.4, await visit.Page.GetByLabel("x (m)").EvaluateAsync<double>("input => input.valueAsNumber"), 0.1);
        await visit.LookAsync("place");
        await visit.PressAsync("Save and prove");
        await visit.SeeOnMapAsync("zone", "store", "blind");

        await visit.PressAsync("Correct the place");
        await visit.Page.GetByLabel("x (m)").FillAsync("9");
        await visit.Page.GetByLabel("y (m)").FillAsync("2");
        await visit.PressAsync("Save and prove");
        await visit.SeeOnMapAsync("zone", "store", "ok");
    }

    private static async Task SwapADeadNodeAsync(Visit visit)
    {
        await visit.ReportAsync("node-a", 19.5);
        visit.CutPower("node-a");
        await visit.SeeOnMapAsync("position", "store-01", "lost");
        await visit.SeeAsync("Last temperature");
        await visit.GoAsync("zone/store");
        await Expect(visit.Page.Locator(".row", new() { HasText = "store-01" })).Not.ToContainTextAsync("°C");
        await visit.GoAsync("work-orders");
        await visit.SeeAsync("Replace these nodes");
        await visit.LookAsync("work-orders");
        await visit.Page.GetByRole(AriaRole.Link, new() { Name = "store-01" }).First.ClickAsync();

        await visit.ReportAsync("node-c", 20.5);
        await visit.PressAsync("Swap node");
        await visit.PressAsync("node-c");
        await visit.PressAsync("Fit node-c here");
        await visit.SeeOnMapAsync("position", "store-01", "awake");
        await Wait.UntilAsync(
            async () =>
            {
                await visit.ReportAsync("node-c", 20.5);
                return await visit.Gateway.GetAsync("work-orders");
            },
            orders => orders.IdsIn("work_orders", "open").Count == 0);
        await visit.SeeAsync("From 19.5 °C to 20.5 °C");
    }

    private static async Task WalkAsync(Visit visit)
    {
        await visit.GoAsync("walk-test");
        await visit.Page.GetByLabel("Where").SelectOptionAsync("site");
        await visit.PressAsync("Start walk test");
        await visit.SeeAsync("0 of 3 responded");

        await visit.ReportAsync("node-c", 24);
        await visit.SeeOnMapAsync("position", "store-01", "tested");
        await visit.LookAsync("walk-test");
        await visit.ReportAsync("node-b", 28);
        await visit.ReportAsync("office-01", 25);
        await visit.SeeAsync("3 of 3 responded");
        await visit.PressAsync("End now");
        await visit.SeeAsync("has ended");
    }
}
