using System.CommandLine;
using FieldKit.Planner.Checking;
using FieldKit.Planner.Estimating;
using FieldKit.Planner.Importing;
using FieldKit.Planner.Placement;
using FieldKit.Planner.Reporting;
using FieldKit.Planner.Scheduling;
using FieldKit.Planner.SetCover;
using FieldKit.Planner.Starting;
using FieldKit.Shared.CommandLine;

namespace FieldKit.Planner;

internal static class Program
{
    public static Task<int> Main(string[] arguments) => RunAsync(arguments, Console.Out, Console.Error);

    public static Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Finds the cheapest sensors that watch every point of a site, and proves it.")
        {
            InitCommand.Create(),
            ImportCommand.Create(),
            PlanCommand.Create(),
            CheckCommand.Create(),
            ScheduleCommand.Create(),
            ReportCommand.Create(),
            EstimateCommand.Create(),
            SolveCommand.Create(),
        };
        root.WithExamples("fieldkit init -o site.yaml", "fieldkit plan site.yaml -o plan.json");
        return CommandRunner.RunAsync(root, arguments, output, error);
    }
}
