using System.CommandLine;
using System.Text.Json;
using FieldKit.Planner.CommandLine;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

internal static class ScheduleCommand
{
    /// <summary>A document with many more could not be read back.</summary>
    private const int MostRanges = 1_500_000;

    /// <summary>What <c>plan</c> said of the positions stays true, and the report prints it.</summary>
    private static readonly string[] KeptFromPlan = ["cost", "added", "lower_bound", "optimal"];

    public static Command Create()
    {
        var plan = new Argument<string>("PLAN") { Description = "A site with positions; its duty section holds the rules" };
        var method = new Option<string>("--method")
        {
            Description = "The search, or the direct formulation of Duan, Al-Haj and Al-Shaer in CP-SAT",
            DefaultValueFactory = _ => "search",
        }.AcceptOnlyFromAmong("search", "exact");
        var common = new CommonOptions();
        var command = new Command("schedule", "Adds a wake schedule: who senses in each slot, so that the batteries last.")
        {
            plan, common.Output, common.Failed, method, common.Seed, common.Time, common.Json,
        };
        command.SetAction((parsed, interrupted) =>
        {
            var limit = common.LimitOf(parsed, interrupted);
            var (path, outputPath) = (parsed.GetValue(plan)!, parsed.GetValue(common.Output));
            if (outputPath is not null)
            {
                OutputFile.CheckPlace(outputPath);
            }

            var site = common.WithFailures(parsed, SiteDocument.Read(path));
            Refuse(site, path);
            var (schedule, result) =
                ScheduleResult.Of(site, parsed.GetValue(method) == "exact", parsed.GetValue(common.Seed), limit);
            if (schedule?.Awake.Values.Sum(ranges => ranges.Length) > MostRanges)
            {
                throw new InputException(
                    path, $"its schedule has over {MostRanges:N0} awake ranges; make duty.slot_hours or the run limits longer");
            }

            var json = WithPlanFields(ResultJson.From(result), site.Result);
            if (outputPath is not null)
            {
                SiteDocument.Write(RadioReport.WithRoutes(site) with { Schedule = schedule, Result = json }, outputPath);
            }

            var lines = parsed.GetValue(common.Json) ? [json.GetRawText()] : ScheduleSummary.Lines(site, result, outputPath);
            parsed.InvocationConfiguration.Output.WriteLine(string.Join(Environment.NewLine, lines));
            return Task.FromResult(ExitStatus.Of(result.Status == ScheduleStatus.Found));
        });
        return command.WithExamples(
            "fieldkit schedule plan.json -o plan.json", "fieldkit schedule plan.json --failed hall-03 -o mended.json");
    }

    private static void Refuse(Site site, string path)
    {
        if (site.Positions.IsEmpty)
        {
            throw new InputException(path, "it has no positions to schedule; run 'fieldkit plan' on it first");
        }

        if (site.Duty.Slots > DutyProblem.MostSlots || site.Duty.MinCoveredSlots > DutyProblem.MostSlots)
        {
            throw new InputException(
                path, $"a schedule has at most {DutyProblem.MostSlots:N0} slots; make duty.slot_hours longer");
        }
    }

    private static JsonElement WithPlanFields(JsonElement result, JsonElement? plan)
    {
        var kept = plan is { ValueKind: JsonValueKind.Object } old
            ? old.EnumerateObject().Where(field => KeptFromPlan.Contains(field.Name))
            : [];
        return ResultJson.From(result.EnumerateObject().Concat(kept).ToDictionary(field => field.Name, field => field.Value));
    }
}
