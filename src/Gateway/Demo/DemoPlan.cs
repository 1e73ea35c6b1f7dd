using System.Diagnostics;
using FieldKit.Gateway.Healing;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Demo;

/// <summary>The example building, planned by the field tool.</summary>
/// <param name="Path">The plan for the gateway, in which one position waits for its node.</param>
/// <param name="Installed">The same with every node in place, as the simulation needs it.</param>
/// <param name="Unfitted">The position that is left for the visitor to commission.</param>
internal sealed record DemoPlan(string Path, Site Installed, string Unfitted)
{
    public const string NewNode = "new-node-7f3a";

    public static async Task<DemoPlan> MakeAsync(string folder, CancellationToken stop)
    {
        var (site, path) = (System.IO.Path.Combine(folder, "building.yaml"), System.IO.Path.Combine(folder, "plan.json"));
        await using (var example = typeof(DemoPlan).Assembly.GetManifestResourceStream("demo/building.yaml")!)
        await using (var file = File.Create(site))
        {
            await example.CopyToAsync(file, stop);
        }

        if (await FaultOfAsync(["plan", site, "-o", path, "--json"], stop) is { } fault)
        {
            throw new InputException("fieldkit", $"it did not prove a plan for the example building: {fault}");
        }

        var plan = SiteDocument.Read(path);
        var left = plan.Positions.First(position => position.Room == "store");
        Site With(string? node) => plan with { Positions = plan.Positions.Replace(left, left with { Node = node }) };

        SiteDocument.Write(With(node: null), path);
        return new DemoPlan(path, With(NewNode), left.Id);
    }

    /// <summary>Runs the field tool; null when it met its goal.</summary>
    private static async Task<string?> FaultOfAsync(string[] arguments, CancellationToken stop)
    {
        var program = PlannerProcess.Find()
            ?? throw new InputException("fieldkit", "the demo needs it beside the gateway, or on the PATH");
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var planner = Process.Start(start)!;
        using var ending = stop.Register(planner.Kill);
        var said = await Task.WhenAll(planner.StandardError.ReadToEndAsync(stop), planner.StandardOutput.ReadToEndAsync(stop));
        await planner.WaitForExitAsync(stop);
        return planner.ExitCode == 0 ? null : string.Concat(said).Trim();
    }
}
