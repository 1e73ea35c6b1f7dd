using System.Collections.Concurrent;
using FieldKit.Gateway.Tests.Healing.Simulation;

namespace FieldKit.Benchmarks.Monitoring;

/// <summary>The seeded simulation of the tests, over thousands of seeds.</summary>
internal sealed class SimulationBenchmark : IBenchmark
{
    private const int Seeds = 2000;
    private const int Days = 60;

    public string Name => "simulation";

    public Task RunAsync(Bench bench)
    {
        var runs = new ConcurrentBag<(int SleepOrders, int Recoveries, double Slowest)>();
        Parallel.For(1, Seeds + 1, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            try
            {
                var run = World.Run(seed, Days);
                runs.Add((run.SleepOrders, run.Recoveries, run.SlowestRecovery));
            }
            catch (InvalidOperationException broken)
            {
                Console.Error.WriteLine(broken.Message);
            }
        });
        bench.Row($"Seeds of {Days} days that keep all three promises", $"{runs.Count:N0}", $"{Seeds:N0}", runs.Count == Seeds);
        bench.Row(
            "Sleep orders proven, and recoveries timed",
            $"{runs.Sum(run => run.SleepOrders):N0} and {runs.Sum(run => run.Recoveries):N0}");
        bench.Row(
            "Slowest recovery",
            $"{runs.Select(run => run.Slowest).DefaultIfEmpty().Max():P0} of lost-after + check-in + report");
        return Task.CompletedTask;
    }
}
