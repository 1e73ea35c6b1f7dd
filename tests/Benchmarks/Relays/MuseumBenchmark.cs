using FieldKit.Shared.Documents;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Relays;

internal sealed class MuseumBenchmark : IBenchmark
{
    public string Name => "museum";

    public async Task RunAsync(Bench bench)
    {
        if (bench.Input("sites/museum.json") is not { } path)
        {
            return;
        }

        using var folder = new ScratchFolder();
        var (_, _, paper) = await PlanAsync("--method", "divisions", "--relays", "mst");
        var (run, connected, ours) = await PlanAsync();
        var met = run is { ExitStatus: 0, Seconds: <= 5 } && run.Result.GetProperty("proven").GetBoolean() && connected;
        bench.Row("museum", $"{ours}, {run.Seconds:0.0} s", "proven and connected in 5 s", met, $"the paper's method: {paper}");

        async Task<(ToolRun Run, bool Connected, string Bill)> PlanAsync(params string[] options)
        {
            var planned = await ToolRun.OfAsync(["plan", path, "-o", folder.PathOf("plan.json"), .. options]);
            var plan = SiteDocument.Read(folder.PathOf("plan.json"));
            var relays = plan.Positions.Count(position => position.Role == Role.Relay);
            return (
                planned,
                RadioReport.Of(plan).Connected,
                $"{plan.Positions.Length - relays} sensors and {relays} relay{(relays == 1 ? "" : "s")}, cost {planned.Result.GetProperty("cost")}");
        }
    }
}
