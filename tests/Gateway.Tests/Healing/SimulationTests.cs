using FieldKit.Gateway.Tests.Healing.Simulation;

namespace FieldKit.Gateway.Tests.Healing;

public class SimulationTests
{
    [Fact]
    public void TheMonitorKeepsItsPromisesThroughMonthsOfFaults()
    {
        var runs = Enumerable.Range(1, 4).Select(seed => World.Run(seed, days: 90)).ToList();
        Assert.InRange(runs.Sum(run => run.SleepOrders), 100, int.MaxValue);
        Assert.InRange(runs.Sum(run => run.Recoveries), 20, int.MaxValue);
    }
}
