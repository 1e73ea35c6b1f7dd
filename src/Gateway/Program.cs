using System.CommandLine;
using FieldKit.Gateway.Demo;
using FieldKit.Gateway.Doctor;
using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Replay;
using FieldKit.Gateway.Security;
using FieldKit.Gateway.Simulation;
using FieldKit.Gateway.Storage.Backups;
using FieldKit.Gateway.Storage.Exports;
using FieldKit.Shared.CommandLine;

namespace FieldKit.Gateway;

internal static class Program
{
    public static Task<int> Main(string[] arguments) => RunAsync(arguments, Console.Out, Console.Error);

    public static Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Watches a building's sensors and keeps it covered.")
        {
            RunCommand.Create(),
            DemoCommand.Create(),
            SimulateCommand.Create(),
            ReplayCommand.Create(),
            CredentialsCommand.Create(),
            ExportCommand.Create(),
            BackupCommands.Backup(),
            BackupCommands.Restore(),
            DoctorCommand.Create(),
        };
        root.WithExamples("fieldkit-gateway demo", "fieldkit-gateway run --data data --plan plan.json");
        return CommandRunner.RunAsync(root, arguments, output, error);
    }
}
