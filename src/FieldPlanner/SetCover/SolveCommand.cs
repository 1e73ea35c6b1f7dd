using System.CommandLine;
using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Papers;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.SetCover;

internal static class SolveCommand
{
    private const string DefaultMethod = "search";
    private const int MostK = 1000;
    private const long Work = 3 * RowWeighting.WorkPerSecond;

    public static Command Create()
    {
        var common = new CommonOptions();
        var file = new Argument<string>("FILE") { Description = "An OR-Library set cover file, in the scp or the rail layout" };
        var depth = new Option<int>("--k")
        {
            Description = "Columns that each row needs",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var unicost = new Option<bool>("--unicost") { Description = "Take every cost as 1" };
        var method = new Option<string>("--method")
        {
            Description = $"Row weighting ({DefaultMethod}), or one of {string.Join(", ", CoverMethods.Names)}",
            HelpName = "NAME",
            DefaultValueFactory = _ => DefaultMethod,
        };
        method.AcceptOnlyFromAmong([DefaultMethod, .. CoverMethods.Names]);
        var command = new Command("solve", "Solves an OR-Library set cover file.")
        {
            file, depth, unicost, method, common.Seed, common.Time, common.Json,
        };
        command.SetAction((parsed, interrupted) =>
        {
            var limit = common.LimitOf(parsed, interrupted);
            var k = parsed.GetValue(depth);
            if (k is < 1 or > MostK)
            {
                throw new InputException("--k", $"it must be from 1 to {MostK}");
            }

            var problem = OrLibraryFile.Read(parsed.GetRequiredValue(file), k, parsed.GetValue(unicost));
            var solution = Solve(problem, parsed.GetRequiredValue(method), parsed.GetValue(common.Seed), limit.Share(0.98));
            var result = SolveResult.Of(problem, solution, k);
            var lines = parsed.GetValue(common.Json) ? [ResultJson.From(result).ToString()] : result.Lines(k).ToList();
            lines.ForEach(parsed.InvocationConfiguration.Output.WriteLine);
            return Task.FromResult(ExitStatus.Of(result.Proven));
        });
        return command.WithExamples("fieldkit solve scp41.txt", "fieldkit solve scp41.txt --k 2 --unicost --time 5 --json");
    }

    private static CoverSolution Solve(CoverProblem problem, string method, int seed, SearchLimit limit) =>
        method == DefaultMethod
            ? CoverSolver.Solve(problem, seed, limit.IsTimed ? long.MaxValue : Work, limit)
            : CoverMethods.Solve(method, problem, Relaxation.Of(problem, limit.Share(0.3)), seed, limit);
}
