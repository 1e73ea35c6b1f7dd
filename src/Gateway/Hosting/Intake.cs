using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;

namespace FieldKit.Gateway.Hosting;

/// <summary>Shows each message to the monitor, appends its readings, and acknowledges it once they are synced.</summary>
internal sealed class Intake(SiteMonitor monitor, Store store)
{
    private readonly Queue<Task> _answering = [];
    private List<Delivery> _waiting = [];
    private Task? _sync;
    private bool _isUrgent;

    public void Take(Delivery delivery)
    {
        Task? synced = null;
        foreach (var observation in delivery.Observations)
        {
            var isResent = observation is Reading sent && store.IsRepeat(sent);
            if (monitor.Observe(isResent ? observation with { History = true } : observation) is { } reading)
            {
                var appended = store.Append(reading);
                synced = synced is null || synced == appended ? appended : Task.WhenAll(synced, appended);
            }
        }

        if (synced is null || !delivery.AwaitsAcknowledgement)
        {
            delivery.Acknowledge();
            return;
        }

        // Many readings share one sync, so one continuation serves them all.
        if (synced != _sync)
        {
            HandOver();
            _sync = synced;
        }

        _waiting.Add(delivery);
        _isUrgent |= delivery.IsUrgent;
    }

    /// <summary>Returns whether a sender is publishing back to back.</summary>
    public bool EndBatch()
    {
        HandOver();
        if (!_isUrgent)
        {
            return false;
        }

        store.Hurry();
        _isUrgent = false;
        return true;
    }

    /// <summary>Completes when every sender has its answer. One that had none would resend what is already stored.</summary>
    public Task FinishAsync()
    {
        store.Hurry();
        return Task.WhenAll(_answering);
    }

    private static void Answer(Task sync, List<Delivery> deliveries)
    {
        foreach (var delivery in deliveries)
        {
            if (sync.IsCompletedSuccessfully)
            {
                delivery.Acknowledge();
            }
            else
            {
                delivery.Withhold();
            }
        }
    }

    private void HandOver()
    {
        if (_sync is null)
        {
            return;
        }

        while (_answering.TryPeek(out var oldest) && oldest.IsCompleted)
        {
            _answering.Dequeue();
        }

        // The thread that synced answers too: waking another would slow a sender that waits for each answer.
        var deliveries = _waiting;
        var answer = _sync.ContinueWith(
            sync => Answer(sync, deliveries),
            CancellationToken.None,
            TaskContinuationOptions.RunContinuationsAsynchronously,
            _sync.IsCompletedSuccessfully ? TaskScheduler.Default : InlineScheduler.Instance);
        if (!answer.IsCompleted)
        {
            _answering.Enqueue(answer);
        }

        (_sync, _waiting) = (null, []);
    }
}
