using System.Collections.Concurrent;
using System.Threading.Channels;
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
    /// <summary>Short, so that senders wait in turn and a noisy one cannot get far ahead of an alarm.</summary>
    public const int Capacity = 1_024;

    private readonly Channel<Delivery> _deliveries = Channel.CreateBounded<Delivery>(
        new BoundedChannelOptions(Capacity) { SingleReader = true });
    private readonly ConcurrentQueue<Request> _requests = new();
    private readonly ManualResetEventSlim _arrived = new(initialState: false, spinCount: 0);

    public bool CanStore => store.Health.Works;

    public int Waiting => _deliveries.Reader.Count;

    public async ValueTask ReceiveAsync(Delivery delivery)
    {
        try
        {
            await _deliveries.Writer.WriteAsync(delivery);
            _arrived.Set();
        }
        catch (ChannelClosedException)
        {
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

    public Delivery? TakeDelivery() => _deliveries.Reader.TryRead(out var delivery) ? delivery : null;

    public Request? TakeRequest() => _requests.TryDequeue(out var request) ? request : null;

    /// <summary>Blocks the monitor's thread until there is something to take, or the time is up.</summary>
    public void Wait(TimeSpan longest)
    {
        if (Waiting == 0 && _requests.IsEmpty)
        {
            _arrived.Wait((int)Math.Ceiling(Math.Max(0, longest.TotalMilliseconds)));
        }

        _arrived.Reset();
    }

    /// <summary>Later messages are not acknowledged, so their senders repeat them.</summary>
    public void Close()
    {
        _deliveries.Writer.TryComplete();
        _arrived.Set();
    }

    public void Dispose() => _arrived.Dispose();
}
