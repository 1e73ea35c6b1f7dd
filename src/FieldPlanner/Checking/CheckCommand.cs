using System.CommandLine;
using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Placement;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Radio;

namespace FieldKit.Planner.Checking;

internal static class CheckCommand
{
    public static Command Create()
    {
        var plan = new Argument<string>("PLAN") { Description = "A site with positions" };
        var common = new CommonOptions();
        var command = new Command("check", "Proves or refutes k-coverage and connectivity as installed.")
        {
            plan,
            common.Failed,
            common.Json,
        };
        command.SetAction(parsed =>
        {
            var site = common.WithFailures(parsed, SiteDocument.Read(parsed.GetValue(plan)!));
            var task = PlacementTask.Of(site, seed: 1, SearchLimit.FixedWork) with { Demand = zone => zone.K };
            var result = new CheckResult(Verdict.Of(task, task.Installed), RadioReport.Of(site));
            var lines = parsed.GetValue(common.Json) ? [ResultJson.From(result).GetRawText()] : result.Findings();
            parsed.InvocationConfiguration.Output.WriteLine(string.Join(Environment.NewLine, lines));
            return ExitStatus.Of(result.IsMet);
        });
        return command.WithExamples("fieldkit check plan.json", "fieldkit check plan.json --failed hall-03,lab-01");
    }
}
