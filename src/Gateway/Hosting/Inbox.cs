using System.Collections.Concurrent;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;

namespace FieldKit.Gateway.Hosting;

/// <summary>A command, and where its result goes once the change is on the disk.</summary>
internal sealed record Request(MonitorCommand Command, TaskCompletionSource<CommandResult> Reply);

/// <summary>The only way in to the monitor's thread. Any thread may write; none blocks.</summary>
internal sealed class Inbox(Store store) : IMqttHost, IDisposable
{
    /// <summary>Few, so that senders wait in turn and a noisy one cannot get far ahead of an alarm.</summary>
    private const int Turns = 512;

    private readonly SemaphoreSlim _turns = new(Turns);
    private readonly Lock _entry = new();
    private readonly ConcurrentQueue<Delivery> _deliveries = new();
    private readonly ConcurrentQueue<Request> _requests = new();
    private readonly ManualResetEventSlim _arrived = new(initialState: false, spinCount: 0);
    private volatile bool _isClosed;

    public bool CanStore => store.Health.Works;

    public bool IsClosed => _isClosed;

    public int Waiting => _deliveries.Count;

    public async ValueTask ReceiveAsync(Delivery delivery)
    {
        if (!delivery.SharesTurn)
        {
            await _turns.WaitAsync();
        }

        if (TryAdd(delivery))
        {
            _arrived.Set();
        }
        else
        {
            EndTurn(delivery);
            delivery.Withhold();
        }
    }

    /// <summary>For a sensor that is wired to the gateway.</summary>
    public void Observe(Observation observation) => _ = ReceiveAsync(new Delivery([observation])).AsTask();

    /// <summary>Completes when the change is in the snapshot and on the disk.</summary>
    public Task<CommandResult> ExecuteAsync(MonitorCommand command)
    {
        var reply = new TaskCompletionSource<CommandResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        _requests.Enqueue(new Request(command, reply));
        _arrived.Set();
        return reply.Task;
    }

    public Delivery? TakeDelivery()
    {
        if (_deliveries.TryDequeue(out var delivery))
        {
            EndTurn(delivery);
        }

        return delivery;
    }

    public Request? TakeRequest() => _requests.TryDequeue(out var request) ? request : null;

    /// <summary>Blocks the monitor's thread until there is something to take, or the time is up.</summary>
    public void Wait(TimeSpan longest)
    {
        if (_deliveries.IsEmpty && _requests.IsEmpty)
        {
            _arrived.Wait((int)Math.Ceiling(Math.Max(0, longest.TotalMilliseconds)));
        }

        _arrived.Reset();
    }

    /// <summary>Later messages are not acknowledged, so their senders repeat them.</summary>
    public void Close()
    {
        lock (_entry)
        {
            _isClosed = true;
        }

        _arrived.Set();
    }

    public void Dispose()
    {
        _arrived.Dispose();
        _turns.Dispose();
    }

    private bool TryAdd(Delivery delivery)
    {
        lock (_entry)
        {
            if (!_isClosed)
            {
                _deliveries.Enqueue(delivery);
            }

            return !_isClosed;
        }
    }

    private void EndTurn(Delivery delivery)
    {
        if (!delivery.SharesTurn)
        {
            _turns.Release();
        }
    }
}
