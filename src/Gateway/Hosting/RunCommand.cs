using System.CommandLine;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Logging;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Hosting;

internal static partial class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Runs the service, resuming what the data folder holds.");
        var options = RunOptions.AddTo(command);
        command.SetAction((parsed, stop) => RunAsync(options.Read(parsed), parsed.InvocationConfiguration.Error, stop));
        return command.WithExamples(
            "fieldkit-gateway run --data data --plan plan.json --no-auth",
            "fieldkit-gateway run --data data --http 0.0.0.0:8443 --mqtt 0.0.0.0:8883 --tls",
            "fieldkit-gateway run --config /etc/fieldkit/gateway.yaml");
    }

    private static async Task<int> RunAsync(GatewaySettings settings, TextWriter error, CancellationToken stop)
    {
        using var logs = new LogWriter(error, settings.Log, settings.LogLevel, TimeProvider.System);
        var log = logs.CreateLogger("gateway");
        foreach (var (_, doubt) in SettingsCheck.Contradictions(settings))
        {
            LogDoubt(log, doubt);
        }

        await using (var gateway = new RunningGateway(settings, logs, TimeProvider.System))
        {
            try
            {
                await gateway.StartAsync();
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new InputException(settings.DataFolder(), failure.Message);
            }

            await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        LogStopped(log);
        return ExitStatus.GoalMet;
    }

    [LoggerMessage(LogLevel.Warning, "{Doubt}")]
    private static partial void LogDoubt(ILogger log, string doubt);

    [LoggerMessage(LogLevel.Information, "Stopped")]
    private static partial void LogStopped(ILogger log);
}
