namespace FieldKit.Benchmarks.SetCover;

internal sealed class UnicostCoverBenchmark : IBenchmark
{
    private const double MostMeanExcess = 0.01;

    public string Name => "cover-unicost";

    public async Task RunAsync(Bench bench)
    {
        var results = await OrLibraryRuns.RunAsync(bench, unicost: true);
        Mean(bench, "files that are unicost as published",
            results.Where(result => !result.HasCosts).Select(result => result.Excess).ToList());
        Mean(bench, "files, with every cost taken as 1", results.ConvertAll(result => result.Excess));
    }

    private static void Mean(Bench bench, string files, List<double> excesses)
    {
        if (excesses.Count > 0)
        {
            var mean = excesses.Average();
            bench.Row($"Mean of the {excesses.Count} {files}", $"{mean:0.00%} above the best known", "within 1%",
                mean <= MostMeanExcess);
        }
    }
}
