using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Saved;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Hosting;

/// <summary>Carries what a step of the monitor gave to the world. It runs on the monitor's thread, and never waits.</summary>
internal sealed partial class Outputs(
    LiveState live, EventLog events, KeptState kept, MqttLink mqtt, PlannerRuns planner, ILogger log)
{
    /// <summary>Raised after each step, so only while the monitor is alive.</summary>
    public event Action<Snapshot>? Stepped;

    /// <summary>Returns a task that completes when the plan and the state are on the disk.</summary>
    public Task Carry(Snapshot snapshot, MonitorOutput output, MonitorCommand? cause)
    {
        // The snapshot goes first: a node must have stopped counting before it is told to sleep.
        events.Append(output.Events, show: () => live.Snapshot = snapshot);
        kept.Save(output, SourceOf(cause));
        mqtt.Publish(snapshot, output.Duties);
        if (output.Request is { } request)
        {
            planner.Start(request);
        }

        foreach (var entry in output.Events)
        {
            Log(entry);
        }

        Stepped?.Invoke(snapshot);
        return kept.Synced;
    }

    public void Finish(SavedState state) => kept.Save(state);

    private static string SourceOf(MonitorCommand? cause) => cause switch
    {
        ApplyPlan => "given",
        MovePosition => "position corrected",
        AcceptWorkOrder => "work order accepted",
        GiveUpPosition => "position given up",
        _ => "gateway",
    };

    /// <summary>Each kind has its own rate, so that a storm of lost nodes cannot crowd out an alarm.</summary>
    private void Log(MonitorEvent entry)
    {
        switch (entry)
        {
            case { Type: EventType.Heat, Heat: HeatLevel.Warning or HeatLevel.Alarm }:
                LogHeat(log, entry.Message, entry.Zone);
                break;
            case { Type: EventType.Fault }:
                LogFault(log, entry.Message, entry.Fault);
                break;
            case { Type: EventType.Coverage }:
                LogCoverage(log, entry.Message, entry.Zone, entry.State);
                break;
            case { Type: EventType.Position, State: "lost" or "faulty" or "stale" }:
                LogFailure(log, entry.Message, entry.Position, entry.State);
                break;
            case { Type: EventType.Position or EventType.Occupancy or EventType.Heat }:
                LogRoutine(log, entry.Message);
                break;
            default:
                LogChange(log, entry.Message);
                break;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Event} [{Zone}]")]
    private static partial void LogHeat(ILogger log, string @event, string? zone);

    [LoggerMessage(LogLevel.Warning, "{Event} [{Fault}]")]
    private static partial void LogFault(ILogger log, string @event, string? fault);

    [LoggerMessage(LogLevel.Information, "{Event} [{Zone}: {State}]")]
    private static partial void LogCoverage(ILogger log, string @event, string? zone, string? state);

    [LoggerMessage(LogLevel.Warning, "{Event} [{Position}: {State}]")]
    private static partial void LogFailure(ILogger log, string @event, string? position, string? state);

    [LoggerMessage(LogLevel.Debug, "{Event}")]
    private static partial void LogRoutine(ILogger log, string @event);

    [LoggerMessage(LogLevel.Information, "{Event}")]
    private static partial void LogChange(ILogger log, string @event);
}
