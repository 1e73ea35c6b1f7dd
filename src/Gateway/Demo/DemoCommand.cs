using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Logging;
using FieldKit.Gateway.Simulation;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Demo;

/// <summary>Plans the example building, and watches it with simulated nodes on loopback.</summary>
internal sealed class DemoCommand(TextWriter output, TextWriter error)
{
    private const int UsualPort = 8080;

    private static bool HasTerminal => !Console.IsInputRedirected && !Console.IsOutputRedirected;

    private string? Http { get; init; }

    private bool Stays { get; init; }

    private bool HasTour { get; init; }

    public static Command Create()
    {
        var http = new Option<string>("--http")
        {
            Description = "A loopback address; default: port 8080, or a free one",
            HelpName = "HOST:PORT",
        };
        var stay = new Option<bool>("--stay") { Description = "Go on after the tour until Ctrl+C, as it does in a terminal" };
        var noTour = new Option<bool>("--no-tour") { Description = "Leave every failure and fire to you; implies --stay" };
        var command = new Command("demo", "Plans an example building, runs a gateway with simulated nodes, and fails some.")
        {
            http,
            stay,
            noTour,
        };
        command.SetAction((parsed, stop) =>
        {
            var demo = new DemoCommand(parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error)
            {
                Http = parsed.GetValue(http),
                HasTour = !parsed.GetValue(noTour),
                Stays = parsed.GetValue(stay) || parsed.GetValue(noTour) || HasTerminal,
            };
            return demo.RunAsync(stop);
        });
        return command.WithExamples("fieldkit-gateway demo", "fieldkit-gateway demo --no-tour --http 127.0.0.1:9000");
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static void OpenBrowser(Uri map)
    {
        var hasDesktop = !OperatingSystem.IsLinux()
            || Environment.GetEnvironmentVariable("DISPLAY") is not null
            || Environment.GetEnvironmentVariable("WAYLAND_DISPLAY") is not null;
        try
        {
            using var browser = hasDesktop && HasTerminal
                ? Process.Start(new ProcessStartInfo(map.ToString()) { UseShellExecute = true })
                : null;
        }
        catch (Win32Exception)
        {
            // The address has been printed.
        }
    }

    private async Task<int> RunAsync(CancellationToken stop)
    {
        if (Http is not null && !(Address.ToListenOn(Http) is { } port && IPAddress.IsLoopback(port.Address)))
        {
            throw new InputException(
                "--http", "the demo has no credentials, so it needs a loopback address such as 127.0.0.1:8080");
        }

        var folder = Directory.CreateTempSubdirectory("fieldkit-demo-");
        try
        {
            await output.WriteLineAsync("1. Planning a two-storey library: every point under 2 sensors, and a spare.");
            var plan = await DemoPlan.MakeAsync(folder.FullName, stop);
            var site = plan.Installed;
            var cost = site.Positions.Sum(site.CostOf);
            await output.WriteLineAsync(
                $"   {site.Positions.Length} sensors cover its {site.Rooms.Length} rooms, proven, at a cost of {cost}.");
            return ExitStatus.Of(await WatchAsync(plan, Path.Combine(folder.FullName, "data"), stop));
        }
        catch (OperationCanceledException)
        {
            return ExitStatus.GoalMet;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task<bool> WatchAsync(DemoPlan plan, string data, CancellationToken stop)
    {
        var clock = TimeProvider.System;
        var settings = new GatewaySettings
        {
            Data = data,
            Plan = plan.Path,
            Http = Http ?? $"127.0.0.1:{(IsFree(UsualPort) ? UsualPort : 0)}",
            Mqtt = "127.0.0.1:0",
            NoAuth = true,
            Report = 1,
            LostAfter = 6,
            CheckIn = 3,
        };
        var nodes = new TaskCompletionSource<SimulatedBuilding>();
        using var logs = new LogWriter(error, LogFormat.Text, LogLevel.Error, clock);
        await using var gateway = new RunningGateway(settings, logs, clock)
        {
            DemoRoutes = api => DemoRoutes.Map(api, () => nodes.Task.Result),
        };
        await gateway.StartAsync();
        await using var building = new SimulatedBuilding(
            plan.Installed, new SimulatedLink("127.0.0.1", gateway.Mqtt!.Port, plan.Installed.Name), clock);
        nodes.SetResult(building);
        building.Start();
        await output.WriteLineAsync(
            $"\n2. The gateway is running, with its times shortened to seconds. MQTT is at {gateway.Mqtt}.");
        await output.WriteLineAsync($"   The live map is at {gateway.Http}");
        OpenBrowser(gateway.Http);

        var narrator = new Narrator(gateway.Parts.Events, output, clock);
        var wentWell = !HasTour || await TourAsync(new Tour(gateway.Parts, building, narrator, output, clock), stop);
        if (!Stays)
        {
            await output.WriteLineAsync(
                "\nThe tour is over. In a terminal, or with --stay, the demo goes on and lets you try it.");
            return wentWell;
        }

        await output.WriteLineAsync(
            $"\nYour turn, at {gateway.Http} or here. {TypedOrders.Usage}\n"
            + $"{plan.Unfitted} has no node yet: commission {DemoPlan.NewNode} there. Ctrl+C ends the demo.");
        TypedOrders.Follow(building, output);
        while (true)
        {
            await narrator.CatchUpAsync();
            await Task.Delay(TimeSpan.FromSeconds(0.25), clock, stop);
        }
    }

    private async Task<bool> TourAsync(Tour tour, CancellationToken stop)
    {
        try
        {
            await tour.RunAsync(stop);
            return true;
        }
        catch (TimeoutException failure)
        {
            await error.WriteLineAsync(failure.Message);
            return false;
        }
    }
}
