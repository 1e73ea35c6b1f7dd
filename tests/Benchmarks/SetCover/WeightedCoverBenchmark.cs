namespace FieldKit.Benchmarks.SetCover;

internal sealed class WeightedCoverBenchmark : IBenchmark
{
    public string Name => "cover-weighted";

    public Task RunAsync(Bench bench) => OrLibraryRuns.RunAsync(bench, unicost: false);
}
