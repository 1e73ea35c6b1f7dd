using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Estimating;

public sealed class EstimateCommandTests : IDisposable
{
    private const string Mote = "sensors: [{id: mote, range: 30}]\n";
    private const string Flat = Mote + "rooms: [{id: field, box: [0, 0, 400, 300], z: [0, 0]}]\n";
    private const string Slope = "targets: [{id: slope, polygon: [[0, 0, 0], [400, 0, 200], [400, 300, 200], [0, 300, 0]]}]\n";
    private const string Ground = Mote + "terrain: {file: ground.asc}\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("ground")]
    [InlineData("air")]
    public async Task APlaneFollowsTheoremFourOne(string drop)
    {
        var chance = 2 * Math.PI * Math.PI * 900 / (2 * Math.PI * (Math.PI * 900 + 120_000) + 2 * Math.PI * 30 * 1400);
        var run = await RunAsync(Flat, "--drop", drop, "--count", "100");

        Assert.Equal(1 - Math.Pow(1 - chance, 100), run.Json.GetProperty("expected").GetDouble(), 1e-12);
        Assert.Empty(run.Json.GetProperty("warnings").EnumerateArray());
    }

    [Fact]
    public async Task TheCountIsTheLeastThatGivesTheShare()
    {
        var count = (await RunAsync(Flat, "--drop", "air", "--coverage", "0.95")).Json.GetProperty("count").GetInt32();

        Assert.Equal(174, count);
        Assert.InRange(
            (await RunAsync(Flat, "--drop", "air", "--count", "173")).Json.GetProperty("expected").GetDouble(), 0.94, 0.95);
    }

    [Theory]
    [InlineData(Flat, "ground")]
    [InlineData(Flat + "coverage: {k: 3}", "air")]
    [InlineData(Mote + Slope, "ground")]
    [InlineData(Mote + Slope, "air")]
    [InlineData("sensors: [{id: mote, range: 30, shape: cylinder}]\n" + Slope, "ground")]
    [InlineData(Ground, "ground")]
    [InlineData(Mote + "terrain: {file: ground.asc, height: 15}", "air")]
    public async Task TheFormulaAgreesWithSimulation(string site, string drop)
    {
        WriteGround((x, y) => 0.2 * x + 8 * Math.Sin(y / 60));
        var result = (await RunAsync(site, "--drop", drop, "--coverage", "0.9", "--simulate", "30")).Json;

        Assert.Equal(
            result.GetProperty("expected").GetDouble(), result.GetProperty("simulated").GetProperty("mean").GetDouble(), 0.015);
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
    }

    [Theory]
    [InlineData(Ground, "the relief is not gentle")]
    [InlineData(Mote + "terrain: {file: ground.asc, line_of_sight: true}", "ignores line of sight")]
    [
        InlineData(
            Mote + "rooms: [{id: l, outline: [[0, 0], [400, 0], [400, 100], [100, 100], [100, 400], [0, 400]], z: [0, 0]}]",
            "not convex")
    ]
    public async Task BrokenAssumptionsAreStated(string site, string warning)
    {
        WriteGround((x, y) => 15 * Math.Sin(x / 12) * Math.Cos(y / 12));

        Assert.Contains(
            warning, (await RunAsync(site, "--drop", "air", "--count", "100")).Json.GetProperty("warnings").GetRawText());
    }

    [Theory]
    [InlineData(Flat, "", "either --count N or --coverage SHARE")]
    [InlineData(Flat, "--count 5 --coverage 0.5", "either --count N or --coverage SHARE")]
    [InlineData(Flat, "--coverage 95", "above 0 and below 1")]
    [InlineData(Flat, "--coverage NaN", "'NaN' is not a number")]
    [InlineData(Flat, "--coverage 1,250", "could be 1.25 or 1250")]
    [InlineData(Mote + "rooms: [{id: a, box: [0, 0, 2, 2], z: [0, 0]}, {id: b, box: [900, 900, 902, 902], z: [0, 0]}]",
        "--count 5", "far apart")]
    [InlineData(Flat, "--count -1", "from 0 to")]
    [InlineData(Flat, "--count 2000000 --simulate 1", "at most 1,000,000 sensors")]
    [InlineData(Flat, "--count 5 --sensor other", "no sensor type 'other'")]
    [InlineData(Mote + "targets: [{id: t, at: [0, 0, 0]}]", "--count 5", "one surface to land on")]
    [InlineData(Mote + "targets: [{id: t, polygon: [[0, 0, 0], [0, 9, 0], [0, 9, 9]]}]", "--count 5", "upright")]
    public async Task BadInputIsRefused(string site, string options, string cause)
    {
        var run = await RunAsync(site, ["--drop", "air", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
    }

    private void WriteGround(Func<double, double, double> height)
    {
        var rows = Enumerable.Range(0, 41)
            .Select(
                row => string.Join(' ', Enumerable.Range(0, 41).Select(column => Math.Round(height(10 * column, 10 * row), 2))));
        folder.Write("ground.asc", $"ncols 41\nnrows 41\nxllcenter 0\nyllcenter 0\ncellsize 10\n{string.Join('\n', rows)}\n");
    }

    private Task<CommandRun> RunAsync(string site, params string[] options) =>
        CommandRun.OfAsync(["estimate", folder.Write("site.yaml", site), "--json", .. options]);
}
