using System.Text.Json;
using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Relays;

/// <summary>Wu and Wang's two random experiments, 20 seeds for each point, without and with radio.</summary>
internal sealed class WuBenchmark : IBenchmark
{
    public string Name => "wu";

    public async Task RunAsync(Bench bench)
    {
        foreach (var (name, sites) in WuSite.Experiments())
        {
            var plain = await EachAsync(sites.Select(site => site with { Radio = null }), (site, _) => (Optimum(site), true));
            var proven = plain.Count(trial => trial.Ours == trial.Least && trial.IsClaimedOptimal);
            bench.Row(
                $"{name}, no radio",
                $"the proven optimum in {proven} of {plain.Count}",
                "every time",
                proven == plain.Count,
                Paper(plain));

            var joined =
                await EachAsync(sites, (site, cost) => new ConnectedCoverModel(site).Solve(cost, TimeSpan.FromSeconds(5)));
            var (excess, worse) =
                (joined.Average(trial => (double)trial.Ours / trial.Least - 1), joined.Count(trial => trial.Ours > trial.Paper));
            bench.Row(
                $"{name}, radio range {WuSite.RadioRange} m",
                $"{100 * excess:0.00}% above the exact model (its bound in the {joined.Count(trial => !trial.IsExact)} of {joined.Count} that it left open); "
                    + $"worse than the paper's method in {worse}",
                "3%, never worse",
                excess <= 0.03 && worse == 0,
                Paper(joined));
        }
    }

    private static string Paper(List<Trial> trials) =>
        $"the paper's method: {trials.Average(trial => (double)trial.Paper / trial.Least):0.00} times it "
        + $"on average, {trials.Max(trial => (double)trial.Paper / trial.Least):0.00} at worst";

    private static async Task<List<Trial>> EachAsync(IEnumerable<Site> sites, Func<Site, int, (int Least, bool IsExact)> exact)
    {
        var trials = new System.Collections.Concurrent.ConcurrentBag<Trial>();
        await Parallel.ForEachAsync(sites, async (site, _) =>
        {
            var (ours, paper) = (await PlanAsync(site), await PlanAsync(site, "--method", "greedy", "--relays", "mst"));
            var (least, isExact) = exact(site, Cost(ours));
            trials.Add(new Trial(Cost(ours), ours.GetProperty("optimal").GetBoolean(), Cost(paper), least, isExact));
        });
        return [.. trials];

        static int Cost(JsonElement result) => (int)Math.Round(result.GetProperty("cost").GetDouble());
    }

    /// <summary>In this process, since start-up would take longer than the plans.</summary>
    private static async Task<JsonElement> PlanAsync(Site site, params string[] options)
    {
        using var folder = new ScratchFolder();
        using StringWriter output = new(), error = new();
        SiteDocument.Write(site, folder.PathOf("site.json"));
        var status = await Planner.Program.RunAsync(
            ["plan", folder.PathOf("site.json"), "-o", folder.PathOf("plan.json"), "--json", .. options], output, error);

        // Greedy may pick a mount that no radio path reaches. Its cost then counts as it stands, in its favour.
        return status == 0 || (status == 1 && options.Length > 0)
            ? JsonElement.Parse(output.ToString())
            : throw new InvalidOperationException($"No plan: {output}{error}");
    }

    private static int Optimum(Site site)
    {
        var problem = new CoverProblem();
        site.Mounts.ToList().ForEach(_ => problem.AddColumn(1));
        Array.ForEach(WuSite.Rows(site), row => problem.AddRow(site.K, row));
        return (int)ExactCover.Solve(problem, null, double.PositiveInfinity, SearchLimit.FixedWork).Cost;
    }

    private sealed record Trial(int Ours, bool IsClaimedOptimal, int Paper, int Least, bool IsExact);
}
