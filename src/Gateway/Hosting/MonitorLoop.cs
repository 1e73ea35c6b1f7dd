using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Storage;

namespace FieldKit.Gateway.Hosting;

/// <summary>The one thread that owns the monitor: it takes from the inbox, steps, and hands the output on.</summary>
/// <remarks>
/// An exception costs one message or one step. If steps keep failing, the snapshot ages: the API then answers that the
/// monitor has stalled, and the watchdog goes unfed.
/// </remarks>
internal sealed partial class MonitorLoop(
    SiteMonitor monitor, Inbox inbox, Intake intake, Outputs outputs, TimeProvider clock, ILogger log)
{
    /// <summary>After this many, commands and a step that is due get their turn.</summary>
    private const int DeliveriesInBatch = 1_024;

    /// <summary>Under load a step waits this long after the last, so that many readings share its work.</summary>
    private static readonly TimeSpan StepGap = TimeSpan.FromMilliseconds(4);

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(100);

    /// <summary>A disk that fails must not keep the gateway from stopping.</summary>
    private static readonly TimeSpan LastSyncPatience = TimeSpan.FromSeconds(2);

    private readonly Lingering _lingering = new();
    private Task _running = Task.CompletedTask;
    private long _lastStep;
    private TimeSpan _stepDue;

    public void Start() =>
        _running = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Takes what is still in the inbox, keeps the monitor's state, and acknowledges what was stored.</summary>
    public async Task StopAsync()
    {
        inbox.Close();
        await _running;
        await intake.FinishAsync().WaitAsync(LastSyncPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void Run()
    {
        Thread.CurrentThread.Name = "monitor";
        while (!inbox.IsClosed || inbox.Waiting > 0)
        {
            try
            {
                Turn();
            }
            catch (Exception failure)
            {
                LogFailed(log, failure);
                Thread.Sleep(PauseAfterFailure);
            }
        }

        try
        {
            // The last messages may not have had their step, which is what keeps their events.
            Step(cause: null);
        }
        finally
        {
            outputs.Finish(monitor.Save());
        }
    }

    private void Turn()
    {
        inbox.Wait(_stepDue - clock.GetElapsedTime(_lastStep));
        if (TakeDeliveries() && _stepDue > StepGap)
        {
            _stepDue = StepGap;
        }

        if (inbox.TakeRequest() is { } request)
        {
            Execute(request);
        }
        else if (clock.GetElapsedTime(_lastStep) >= _stepDue)
        {
            Step(cause: null);
        }
    }

    private bool TakeDeliveries()
    {
        var taken = 0;
        for (; taken < DeliveriesInBatch && inbox.TakeDelivery() is { } delivery; taken++)
        {
            try
            {
                intake.Take(delivery);
            }
            catch (Exception failure)
            {
                delivery.Withhold();
                LogFailed(log, failure);
            }
        }

        if (intake.EndBatch() && taken == 1)
        {
            _lingering.Until(() => inbox.Waiting > 0);
        }

        return taken > 0;
    }

    private void Execute(Request request)
    {
        try
        {
            var result = monitor.Execute(request.Command);
            var kept = Step(request.Command);
            _ = ReplyAsync(request, result, result.Outcome == Outcome.Done ? kept : Task.CompletedTask);
        }
        catch (Exception failure)
        {
            request.Reply.SetException(failure);
            throw;
        }
    }

    private static async Task ReplyAsync(Request request, CommandResult result, Task kept)
    {
        await kept.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _ = kept.IsCompletedSuccessfully ? request.Reply.TrySetResult(result) : request.Reply.TrySetCanceled();
    }

    /// <summary>Returns a task that completes when the plan and the state are on the disk.</summary>
    private Task Step(MonitorCommand? cause)
    {
        var output = monitor.Step();
        var kept = outputs.Carry(monitor.Snapshot, output, cause);
        (_lastStep, _stepDue) = (clock.GetTimestamp(), monitor.UntilNextStep);
        return kept;
    }

    [LoggerMessage(LogLevel.Critical, "The monitor failed")]
    private static partial void LogFailed(ILogger log, Exception failure);
}
