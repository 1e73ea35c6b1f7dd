using System.CommandLine;
using FieldKit.Planner.CommandLine;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Estimating;

/// <summary>The <c>result</c> of <c>fieldkit estimate</c>.</summary>
/// <param name="Count">Sensors dropped on the field and on the margin around it.</param>
/// <param name="Expected">The share of the field that has k, by the formula.</param>
/// <param name="Simulated">Null unless asked for.</param>
/// <param name="Warnings">The assumptions of the formula that do not hold.</param>
internal sealed record EstimateResult(int Count, double Expected, DropSimulation? Simulated, IReadOnlyList<string> Warnings);

internal sealed class EstimateCommand
{
    private const int MostDrops = 100_000;
    private const int MostSimulatedAtOnce = 1_000_000;
    private const long MostSimulatedInAll = 200_000_000;

    private readonly Argument<string> path =
        new("SITE") { Description = "A site with terrain, level rooms or one polygon target" };
    private readonly Option<string> drop = new Option<string>("--drop")
    {
        Description = "Evenly over the surface, as from a vehicle, or evenly over the map, as from an aircraft",
        Required = true,
    }.AcceptOnlyFromAmong("ground", "air");

    private readonly Option<int?> count = new("--count") { Description = "The sensors dropped", HelpName = "N" };
    private readonly Option<double?> coverage = new Option<double?>("--coverage")
    {
        Description = "Find the count for this share, such as 0.95",
        HelpName = "SHARE",
    }.WithEitherDecimalMark();
    private readonly Option<int?> simulate = new("--simulate") { Description = "Also simulate this many drops", HelpName = "N" };
    private readonly Option<string> sensor =
        new("--sensor") { Description = "The sensor type; default: the first", HelpName = "ID" };
    private readonly CommonOptions common = new();

    public static Command Create()
    {
        var it = new EstimateCommand();
        var command =
            new Command("estimate", "Gives the expected coverage of sensors dropped at random, or the count for a wanted share.")
        {
            it.path, it.drop, it.count, it.coverage, it.simulate, it.sensor, it.common.Seed, it.common.Json,
        };
        command.SetAction((parsed, interrupted) => Task.FromResult(it.Run(parsed, interrupted)));
        return command.WithExamples(
            "fieldkit estimate hill.yaml --drop air --coverage 0.95",
            "fieldkit estimate hill.yaml --drop ground --count 800 --simulate 50");
    }

    private static IEnumerable<string> Lines(DropSetting setting, EstimateResult result)
    {
        var times = setting.Field.K > 1 ? $" {setting.Field.K} times" : "";
        var from = setting.Drop == Drop.Air ? "air" : "ground";
        var (sensors, are) = result.Count == 1 ? ("sensor", "is") : ("sensors", "are");
        yield return $"{result.Count:N0} {sensors} dropped from the {from} {are} expected to cover "
            + $"{Math.Floor(1e4 * result.Expected) / 100:0.00}% of {setting.Field.Area:N0} m²{times}.";
        yield return $"The count includes those that land up to {setting.Radius:0.#} m outside the field. "
            + "A drop proves nothing about any one point.";
        if (result.Simulated is { } simulated)
        {
            var margin = simulated.Margin is null ? "" : $" ± {100 * simulated.Margin:0.00} (95% confidence)";
            var drops = simulated.Drops == 1 ? "drop" : "drops";
            yield return $"Mean of {simulated.Drops:N0} simulated {drops}: {100 * simulated.Mean:0.00}%{margin}.";
        }

        foreach (var warning in result.Warnings)
        {
            yield return $"Warning: {warning}.";
        }
    }

    private int Run(ParseResult parsed, CancellationToken interrupted)
    {
        var source = parsed.GetValue(path)!;
        var site = SiteDocument.Read(source);
        var setting = new DropSetting(
            site, Field.Of(site, source), TypeOf(parsed, site), Enum.Parse<Drop>(parsed.GetValue(drop)!, ignoreCase: true));
        if (setting.Radius == 0)
        {
            throw new InputException(
                source, $"from a mast of {setting.Mast} m a range of {setting.Type.Range} m does not reach the ground");
        }

        var sensors = CountOf(parsed, setting.Formula);
        var simulated = DropsOf(parsed, sensors) is { } drops
            ? DropSimulation.Run(setting, sensors, drops, new Random(parsed.GetValue(common.Seed)), interrupted)
            : null;
        var result = new EstimateResult(sensors, setting.Formula.Expected(sensors), simulated, [.. Assumptions.Broken(setting)]);
        var lines = parsed.GetValue(common.Json) ? [ResultJson.From(result).GetRawText()] : Lines(setting, result);
        parsed.InvocationConfiguration.Output.WriteLine(string.Join(Environment.NewLine, lines));
        return ExitStatus.GoalMet;
    }

    private SensorType TypeOf(ParseResult parsed, Site site) => parsed.GetValue(sensor) is not { } id
        ? site.Sensors[0]
        : site.Sensors.FirstOrDefault(type => type.Id == id)
            ?? throw new InputException(
                "--sensor",
                $"the site has no sensor type '{id}'; it has {string.Join(", ", site.Sensors.Select(type => type.Id))}");

    private int CountOf(ParseResult parsed, DropFormula formula) => (parsed.GetValue(count), parsed.GetValue(coverage)) switch
    {
        ( >= 0 and <= DropFormula.MostSensors and int sensors, null) => sensors,
        (not null, null) => throw new InputException("--count", $"it must be from 0 to {DropFormula.MostSensors:N0}"),
        (null, > 0 and < 1 and double share) => formula.CountFor(share)
            ?? throw new InputException("--coverage", $"that share would take more than {DropFormula.MostSensors:N0} sensors"),
        (null, not null) =>
            throw new InputException(
                "--coverage", "it is a share above 0 and below 1, such as 0.95; no random drop is sure to cover everything"),
        _ => throw new InputException("estimate", "give either --count N or --coverage SHARE"),
    };

    private int? DropsOf(ParseResult parsed, int sensors) => parsed.GetValue(simulate) switch
    {
        < 1 or > MostDrops => throw new InputException("--simulate", $"it must be from 1 to {MostDrops:N0} drops"),
        { } drops when sensors > MostSimulatedAtOnce || (long)drops * sensors > MostSimulatedInAll =>
            throw new InputException(
                "--simulate",
                $"it takes at most {MostSimulatedAtOnce:N0} sensors in one drop and {MostSimulatedInAll:N0} in all"),
        var drops => drops,
    };
}
