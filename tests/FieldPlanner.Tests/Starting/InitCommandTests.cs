using FieldKit.Shared.Documents;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Starting;

public class InitCommandTests
{
    [Theory]
    [InlineData("wing.yaml")]
    [InlineData("wing.json")]
    public async Task ItWritesASiteWithItsSchemaAndNeverOverwritesOne(string name)
    {
        using var folder = new ScratchFolder();
        var path = folder.PathOf(name);

        Assert.Equal(0, await RunAsync("init", "-o", path, "--schema"));

        Assert.Equal(("wing", 3), (SiteDocument.Read(path).Name, SiteDocument.Read(path).Rooms.Length));
        Assert.Equal(
            File.ReadAllText(Checkout.PathOf("schema/site.schema.json")), File.ReadAllText(folder.PathOf("site.schema.json")));
        Assert.Equal(2, await RunAsync("init", "-o", path));
        Assert.Contains("site.schema.json", File.ReadAllText(path));
    }

    [Fact]
    public async Task TheCommentedSectionsAreValidToo()
    {
        using var folder = new ScratchFolder();
        await RunAsync("init", "-o", folder.PathOf("site.yaml"));
        var halves = File.ReadAllText(folder.PathOf("site.yaml")).Split("what you need.");

        var site = SiteDocument.Parse(halves[0] + halves[1].Replace("\n# ", "\n"), "site.yaml");

        Assert.Equal((1, 1, 15), (site.Openings.Length, site.Positions.Length, site.Radio!.Range));
    }

    private static Task<int> RunAsync(params string[] arguments) => Program.RunAsync(arguments, TextWriter.Null, TextWriter.Null);
}
