namespace FieldKit.Planner.Tests.Placement;

public class BudgetTests
{
    private const string Site = """
        sensors: [{id: heat, range: 5.3, cost: 10}]
        rooms:
          - {id: hall, box: [0, 0, 24, 12], z: [0, 3]}
          - {id: vault, box: [24, 0, 26, 2], z: [0, 3], critical: true}
        """;

    [Fact]
    public void ACriticalZoneComesBeforeALargerOne()
    {
        var result = Planned.Of(Site, budget: 15).Result;
        Assert.Equal(["vault-01"], result.Added);
        Assert.False(result.IsMet);
    }

    [Fact]
    public void SensorsDoNotOverlapWhileMoneyIsShort()
    {
        var result = Planned.Of(Site, budget: 30).Result;

        // Two whole spheres, each cut to the height of the room.
        var most = 2 * Math.PI * (5.3 * 5.3 * 3 - 9) / (24 * 12 * 3);
        Assert.InRange(result.Zones[0].Covered, most - 0.03, most + 0.01);
        Assert.Equal(result.Tradeoff!.OrderBy(step => step.Covered), result.Tradeoff);
        Assert.Contains(result.Tradeoff!, step => step.Cost == 30 && step.Covered == result.Covered);
        Assert.Equal(1, result.Tradeoff![^1].Covered);
    }

    [Fact]
    public void MoneyThatIsNotNeededIsNotSpent() =>
        Assert.Equal(Planned.Of(Site).Result.Cost, Planned.Of(Site, budget: 1000).Result.Cost);

    [Fact]
    public void KEverywhereComesBeforeSpares()
    {
        var result = Planned.Of($"coverage: {{k: 1, spare: 1}}\n{Site}", budget: Planned.Of(Site).Result.Cost + 10).Result;
        Assert.All(result.Zones, zone => Assert.InRange(zone.Depth, 1, 2));
        Assert.False(result.Proven);
    }

    [Fact]
    public void RelaysArePaidFromTheBudget()
    {
        var result = Planned
            .Of($"{Site}\nradio: {{range: 7, gateways: [[0, 0, 3]], relay_cost: 4, mesh: false}}", budget: 45)
            .Result;
        Assert.InRange(result.Cost, 20, 45);
        Assert.True(result.Connected);
    }
}
