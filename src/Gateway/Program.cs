using System.CommandLine;
using FieldKit.Shared.CommandLine;

namespace FieldKit.Gateway;

internal static class Program
{
    public static Task<int> Main(string[] arguments) => RunAsync(arguments, Console.Out, Console.Error);

    public static Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Watches a building's sensors and keeps it covered.");
        root.Add(Replay.ReplayCommand.Create());
        return CommandRunner.RunAsync(root, arguments, output, error);
    }
}
