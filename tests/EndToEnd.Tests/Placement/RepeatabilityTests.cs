using FieldKit.Testing;

namespace FieldKit.EndToEnd.Placement;

public class RepeatabilityTests
{
    [Fact]
    public async Task ThePlanIsTheSameOnAnyNumberOfCores()
    {
        using var folder = new ScratchFolder();
        var site = folder.Write("site.yaml", """
            sensors: [{id: heat, range: 5.3}]
            rooms:
              - {id: hall, box: [0, 0, 21, 13], z: [0, 3]}
              - {id: lab, outline: [[21, 0], [33, 0], [33, 5], [27, 5], [27, 11], [21, 11]], z: [0, 3]}
            """);
        var plans = new List<string>();
        foreach (var cores in "15")
        {
            var start = Built.Start("fieldkit", ["plan", site, "-o", folder.PathOf("plan.json")]);
            start.Environment["DOTNET_PROCESSOR_COUNT"] = $"{cores}";
            Assert.Equal(0, (await Built.RunAsync(start)).ExitStatus);
            plans.Add(await File.ReadAllTextAsync(folder.PathOf("plan.json")));
        }

        Assert.Equal(plans[0], plans[1]);
    }
}
