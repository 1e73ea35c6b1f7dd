using System.Globalization;

namespace FieldKit.Benchmarks.SetCover;

/// <summary>Runs <c>fieldkit solve</c> for 5 s on each OR-Library file that has a best known cost of one kind.</summary>
internal static class OrLibraryRuns
{
    /// <summary>What NuSC, a leading solver, reached in 5 s on the machine that the targets were set on.</summary>
    private static readonly Dictionary<string, int> Nusc = new()
    {
        ["scp41"] = 429,
        ["scpa1"] = 253,
        ["scpnre2"] = 30,
        ["scpnrg1"] = 176,
        ["scpnrh1"] = 63,
        ["scpclr13"] = 23,
        ["scpcyc08"] = 348,
        ["scpcyc10"] = 1843,
    };

    /// <summary>Each file's name, whether it has costs of its own, and its cost as a share above the best known.</summary>
    public static async Task<List<(string Name, bool HasCosts, double Excess)>> RunAsync(Bench bench, bool unicost)
    {
        var results = new List<(string, bool, double)>();
        if (bench.Input("data/set-cover/best-known.csv") is not { } table)
        {
            return results;
        }

        foreach (var cells in File.ReadLines(table).Skip(1).Select(line => line.Split(',')))
        {
            var (name, hasCosts) = (cells[0], cells[1].Length > 0 && cells[1] != cells[2]);
            if (!double.TryParse(cells[unicost ? 2 : 1], CultureInfo.InvariantCulture, out var best))
            {
                continue;
            }

            var file = Path.Combine(Path.GetDirectoryName(table)!, $"{name}.txt");
            var run = await ToolRun.OfAsync(["solve", file, "--time", "5", .. unicost ? ["--unicost"] : Array.Empty<string>()]);
            var (cost, bound) = (run.Result.GetProperty("cost").GetDouble(), run.Result.GetProperty("lower_bound").GetDouble());
            var rival = hasCosts != unicost && Nusc.TryGetValue(name, out var reached) ? $"; NuSC {reached}" : "";
            var measured = $"{cost} (bound {bound}) in {run.Seconds:0.0} s";
            bench.Row(name, measured, unicost ? "" : $"{best}", unicost ? null : cost <= best, $"best known {best}{rival}");
            results.Add((name, hasCosts, (cost / best) - 1));
        }

        return results;
    }
}
