using System.Diagnostics;
using FieldKit.Testing;

namespace FieldKit.EndToEnd.Service;

public sealed class ExampleClientTests
{
    /// <summary>The example building with sensors only along the two routes.</summary>
    private const string Positions = """

        positions:
          - {id: reading, at: [19, 4, 3]}
          - {id: middle-west, at: [8, 7.25, 3]}
          - {id: middle-east, at: [18, 7.25, 3]}
          - {id: west, at: [1.5, 7.25, 3]}
          - {id: east, at: [24.5, 7.25, 3]}
        """;

    [Fact]
    public async Task TheClientAvoidsABlindRouteAndTrustsNoSilentGateway()
    {
        using var folder = new ScratchFolder();
        var client = folder.PathOf("client");
        var build = await Built.RunAsync(
            new ProcessStartInfo("dotnet", ["build", Checkout.PathOf("examples/choose-route.cs"), "-o", client]));
        Assert.True(build.ExitStatus == 0, build.Output + build.Error);
        var plan = folder.Write("plan.yaml", await File.ReadAllTextAsync(Checkout.PathOf("examples/building.yaml")) + Positions);
        await using var gateway = await GatewayProcess.StartAsync(folder.PathOf("data"), "--plan", plan, "--lost-after", "300");
        Task<Finished> ChooseAsync() => Built.RunAsync(
            new ProcessStartInfo(
                "dotnet", [Path.Combine(client, "choose-route.dll"), $"{gateway.Url}", folder.PathOf("data/admin-token")]));

        var nodes = await Task.WhenAll(((string[])["west", "reading", "middle-west", "middle-east", "east"])
            .Select(id => TestNode.ConnectAsync(gateway, "library", id)));
        await Task.WhenAll(nodes.Select(node => node.ReportAsync(21)));
        nodes[0].Dispose();
        await gateway.UntilAsync("positions/west", position => position.Text("state") == "lost");

        Assert.EndsWith("Take the east stair.\n", (await ChooseAsync()).Output);

        await gateway.KillAsync();
        Array.ForEach(nodes[1..], node => node.Dispose());
        var blind = await ChooseAsync();
        Assert.Equal(1, blind.ExitStatus);
        Assert.Contains("No route is known to be clear", blind.Output);
    }
}
