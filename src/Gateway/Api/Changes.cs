using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Storage;

namespace FieldKit.Gateway.Api;

/// <summary>The answer to a change, which is by then in force and on the disk.</summary>
internal sealed record Changed(IReadOnlyList<string> Warnings);

/// <summary>Has the monitor carry out a command, and acknowledges it only once it would survive a power cut.</summary>
internal sealed class Changes(Inbox inbox, Store store)
{
    /// <summary>Long enough to prove a large plan on a Pi.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>When the disk is known to fail, waiting for it would only keep the technician from the answer.</summary>
    private static readonly TimeSpan PatienceWithoutDisk = TimeSpan.FromSeconds(2);

    public async Task<Changed> MakeAsync(MonitorCommand command)
    {
        // An alarm must be acknowledgeable whatever the disk does, even if a restart would then forget it.
        var fault = store.Health.Fault;
        if (fault is not null && command is not AcknowledgeAlarm)
        {
            throw new ApiException(503, $"Nothing was changed, because it could not be kept. {fault}");
        }

        try
        {
            var result = await inbox.ExecuteAsync(command).WaitAsync(fault is null ? Patience : PatienceWithoutDisk);
            return result.Outcome switch
            {
                Outcome.Done => new Changed(result.Warnings),
                Outcome.NotFound => throw new ApiException(404, result.Message),
                Outcome.Conflict => throw new ApiException(409, result.Message),
                _ => throw new ApiException(400, result.Message),
            };
        }
        catch (Exception failure) when (failure is TimeoutException or OperationCanceledException)
        {
            throw new ApiException(503, "The change is not on the disk yet. It may be in force, and a restart may undo it.");
        }
    }
}
