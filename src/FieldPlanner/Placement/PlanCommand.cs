using System.CommandLine;
using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Papers;
using FieldKit.Planner.Relays;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;

namespace FieldKit.Planner.Placement;

internal sealed class PlanCommand
{
    private readonly Argument<string> sitePath = new("SITE")
    {
        Description = "The site, in YAML or JSON; installed positions are kept",
    };
    private readonly CommonOptions common = new();
    private readonly PaperOptions paper = new();
    private readonly RelayOptions relays = new();

    private readonly Option<string> method = new Option<string>("--method")
    {
        Description = $"{PlanSettings.DefaultMethodName}, or a paper's method: {string.Join(", ", PaperMethods.Names)}",
        HelpName = "NAME",
    }.AcceptOnlyFromAmong([PlanSettings.DefaultMethodName, .. PaperMethods.Names]);

    private readonly Option<double?> budget = new Option<double?>("--budget")
    {
        Description = "Spend no more than this, and cover as much as it buys, critical zones first",
        HelpName = "COST",
    }.WithEitherDecimalMark();

    public static Command Create()
    {
        var plan = new PlanCommand();
        var common = plan.common;
        var command = new Command("plan", "Adds the cheapest sensors that give every point k + spare, and proves it.")
        {
            plan.sitePath,
            common.Output,
            common.Failed,
            plan.budget,
            common.Seed,
            common.Time,
            common.Json,
            plan.method,
        };
        plan.paper.AddTo(command);
        plan.relays.AddTo(command);
        command.SetAction((parsed, interrupted) => Task.Run(() => plan.Run(parsed, interrupted), CancellationToken.None));
        return command.WithExamples(
            "fieldkit plan site.yaml -o plan.json",
            "fieldkit plan plan.json --failed hall-03 --time 10 -o mended.json",
            "fieldkit plan site.yaml --budget 2000 -o first-stage.json");
    }

    private int Run(ParseResult parsed, CancellationToken interrupted)
    {
        var (limit, settings, outputPath) = (
            common.LimitOf(parsed, interrupted),
            SettingsOf(parsed),
            parsed.GetValue(common.Output));
        if (outputPath is not null)
        {
            OutputFile.CheckPlace(outputPath);
        }

        var given = SiteDocument.Read(parsed.GetValue(sitePath)!);
        var site = common.WithFailures(parsed, given);

        // A schedule counts on every position that had not failed when it was made.
        site = site.Positions.SequenceEqual(given.Positions) ? site : site with { Schedule = null };
        var progress = new ProgressLine(parsed.InvocationConfiguration.Error);
        var task = PlacementTask.Of(site, parsed.GetValue(common.Seed), limit);
        var (plan, result) = Planning.Run(
            task,
            settings with
            {
                Progress = (cost, bound) => progress.Show($"cost {cost:#,0.##}, bound {bound:#,0.##}"),
            });
        progress.Clear();

        var json = ResultJson.From(result);
        if (outputPath is not null)
        {
            SiteDocument.Write(plan with { Result = json }, outputPath);
        }

        var closing = outputPath is null ? "Add -o FILE to keep the plan." : $"Wrote {outputPath}.";
        var lines = parsed.GetValue(common.Json) ? [json.GetRawText()] : result.Lines().Append(closing);
        parsed.InvocationConfiguration.Output.WriteLine(string.Join(Environment.NewLine, lines));
        return ExitStatus.Of(result.IsMet);
    }

    private PlanSettings SettingsOf(ParseResult parsed)
    {
        var settings = new PlanSettings
        {
            Paper = paper.Read(parsed),
            Relays = relays.Read(parsed),
            Budget = parsed.GetValue(budget),
        };
        settings = settings with
        {
            Method = parsed.GetValue(method) ?? (settings.Paper.Shrink ? "greedy" : PlanSettings.DefaultMethodName),
        };
        var isDefault = settings.Method == PlanSettings.DefaultMethodName;
        if (isDefault && settings.Paper.FirstGiven is { } option)
        {
            throw new InputException(option, "it tunes a paper's method; name one, such as --method greedy");
        }

        if (settings.Budget is { } cost && (!isDefault || cost < 0 || !double.IsFinite(cost)))
        {
            throw new InputException(
                "--budget",
                isDefault ? "it must be a cost of 0 or more" : $"it goes with the default method, not with {settings.Method}");
        }

        return settings;
    }
}
