using System.CommandLine;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Hardware;
using FieldKit.Gateway.Healing;
using FieldKit.Shared.CommandLine;

namespace FieldKit.Gateway.Doctor;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var command = new Command(
            "doctor", "Checks the disk, clock, ports, pins and buses that 'run' would use. It switches no output.");
        var options = RunOptions.AddTo(command, "data", "http", "mqtt", "broker");
        command.SetAction(async (parsed, cancellation) =>
        {
            var settings = options.Read(parsed);
            var running = DiskCheck.IsInUse(settings.Data);
            List<Finding> findings =
            [
                .. DiskCheck.Run(settings.Data, settings.Storage),
                ClockCheck.Run(
                    TimeProvider.System.GetUtcNow(), DiskCheck.LastWritten(settings.Data), ClockCheck.IsSynchronised()),
                .. await PortCheck.RunAsync(settings, running, cancellation),
                CheckPlanner(settings.Planner),
                .. HardwareCheck.Run(settings.Hardware, Buses.OfThisMachine, running),
            ];
            foreach (var (subject, verdict, text) in findings)
            {
                var word = verdict switch { Verdict.Ok => "ok", Verdict.Warning => "warning", _ => "FAILED" };
                await parsed.InvocationConfiguration.Output.WriteLineAsync($"{word,-8} {subject,-8} {text}");
            }

            return ExitStatus.Of(findings.All(finding => finding.Verdict != Verdict.Failed));
        });
        return command.WithExamples(
            "sudo -u fieldkit fieldkit-gateway doctor --config /etc/fieldkit/gateway.yaml",
            "fieldkit-gateway doctor --data data");
    }

    private static Finding CheckPlanner(PlannerSettings settings) =>
        (settings.Path ?? PlannerProcess.Find()) is { } path && File.Exists(path)
        ? new("planner", Verdict.Ok, path)
        : new("planner", Verdict.Warning, "the fieldkit program is missing, so no schedule or repair can be planned");
}
