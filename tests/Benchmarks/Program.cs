using System.CommandLine;
using FieldKit.Shared.CommandLine;

namespace FieldKit.Benchmarks;

internal static class Program
{
    public static Task<int> Main(string[] arguments)
    {
        var all = typeof(Program)
            .Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
            .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
            .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
            .ToList();
        var names = new Argument<string[]>("names") { Description = "The benchmarks to run; default: all" };
        names.AcceptOnlyFromAmong([.. all.Select(benchmark => benchmark.Name)]);
        var inputs = new Option<string>("--inputs") { Description = "A folder with the reference sites/ and data/" };
        var root = new RootCommand("Measures FieldKit against its targets.") { names, inputs };
        root.SetAction(async parsed =>
        {
            var chosen = parsed.GetValue(names) ?? [];
            var bench = new Bench(parsed.GetValue(inputs));
            foreach (var benchmark in all.Where(benchmark => chosen.Length == 0 || chosen.Contains(benchmark.Name)))
            {
                Console.WriteLine($"\n### {benchmark.Name}\n\n| Work | Measured | Target | Reference | |\n|---|---|---|---|---|");
                await benchmark.RunAsync(bench);
            }

            return ExitStatus.Of(bench.Missed == 0);
        });
        return CommandRunner.RunAsync(
            root.WithExamples("scripts/bench rooms tower --inputs ~/reference"),
            arguments,
            Console.Out,
            Console.Error);
    }
}
