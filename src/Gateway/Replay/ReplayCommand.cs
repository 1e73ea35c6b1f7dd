using System.CommandLine;
using System.Text.Json;
using FieldKit.Gateway.Api;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;
using static System.FormattableString;

namespace FieldKit.Gateway.Replay;

/// <summary><c>fieldkit-gateway replay PLAN LOG</c>.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        var plan = new Argument<string>("PLAN") { Description = "The plan, with the positions whose nodes the log names" };
        var log = new Argument<string>("LOG") { Description = "A table of time,node,temperature[,battery,occupied]" };
        var json = new Option<bool>("--json") { Description = "Print each event as JSON on a line" };
        var command = new Command("replay", "Runs a log through the gateway's logic on a virtual clock.") { plan, log, json };
        var options = RunOptions.AddTo(command, "report", "lost_after", "fresh_for");
        var table = new TableOptions();
        table.AddTo(command);
        command.SetAction(parsed =>
        {
            var settings = options.Read(parsed).ForMonitor();
            var site = SiteDocument.Read(parsed.GetValue(plan)!);
            var readings = ReadingLog.Read(parsed.GetValue(log)!, site, table.Read(parsed));
            var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
            CheckFit(site, readings, settings, parsed.GetValue(log)!, error);
            Print(site, readings, settings, parsed.GetValue(json), output);
            return ExitStatus.GoalMet;
        });
        return command.WithExamples(
            "fieldkit-gateway replay plan.json log.csv",
            "fieldkit-gateway replay plan.json log.csv --lost-after 900 --fresh-for 900 --json");
    }

    /// <summary>Says where the log and the plan or the deadlines do not go together.</summary>
    private static void CheckFit(Site site, ReadingLog log, MonitorSettings settings, string path, TextWriter error)
    {
        var fitted = site.Positions.Select(position => position.Node).ToHashSet();
        var nodes = log.Rows.Select(row => row.Node).Distinct().ToList();
        var unknown = nodes.FindAll(node => !fitted.Contains(node));
        if (unknown.Count == nodes.Count)
        {
            throw new InputException(
                path,
                $"none of its nodes is a node or a position of the plan: {FaultBoard.Names(unknown)}");
        }

        if (unknown.Count > 0)
        {
            error.WriteLine($"note: not in the plan, so they cover nothing: {FaultBoard.Names(unknown)}");
        }

        var sample = nodes.First(fitted.Contains);
        var times = log.Rows.Where(row => row.Node == sample).Select(row => row.Seconds).Take(1000).ToList();
        var gaps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).Order().ToList();
        if (gaps.Count > 0 && gaps[gaps.Count / 2] is var usual && usual > Math.Min(settings.LostAfter, settings.FreshFor))
        {
            error.WriteLine(
                Invariant($"note: {sample} reports every {usual:0.#} s; raise --lost-after and --fresh-for above that"));
        }
    }

    private static void Print(Site site, ReadingLog log, MonitorSettings settings, bool json, TextWriter output)
    {
        var (count, warnings, alarms) = (0, 0, 0);
        LogReplay.Run(site, log, settings, (t, change) =>
        {
            count++;
            warnings += change.Heat == HeatLevel.Warning ? 1 : 0;
            alarms += change.Heat == HeatLevel.Alarm ? 1 : 0;
            var when = log.IsDated ? Invariant($"{change.Time:yyyy-MM-dd HH:mm:ss}") : Invariant($"{t,9:0.###} s");
            output.WriteLine(
                json ? ToJson(t, change with { Id = count }, log.IsDated) : $"{when}  {Spelling.Printable(change.Message)}");
        });
        if (!json)
        {
            output.WriteLine($"Readings: {log.Rows.Count}. Events: {count}. Heat warnings: {warnings}. Alarms: {alarms}.");
        }
    }

    private static string ToJson(double t, MonitorEvent change, bool isDated)
    {
        var line = JsonSerializer.SerializeToNode(change, ApiJson.Options)!.AsObject();
        line.Insert(0, "t", t);
        if (!isDated)
        {
            line.Remove("time");
        }

        return line.ToJsonString(ApiJson.Options);
    }
}
