using System.Collections.Concurrent;

namespace FieldKit.Gateway.Storage;

/// <summary>Runs blocking work in order on one thread, which keeps it off the thread pool and suits LiteDB.</summary>
internal sealed class WorkThread : IAsyncDisposable
{
    private readonly BlockingCollection<Action> _queue = [];
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public WorkThread(string name) => new Thread(Work) { Name = name, IsBackground = true }.Start();

    /// <summary>The work must not throw.</summary>
    public void Post(Action work) => _queue.Add(work);

    public Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation = default)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Post(() =>
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                result.SetResult(work());
            }
            catch (Exception failure)
            {
                result.SetException(failure);
            }
        });
        return result.Task;
    }

    /// <summary>Finishes what is queued.</summary>
    public async ValueTask DisposeAsync()
    {
        _queue.CompleteAdding();
        await _ended.Task;
        _queue.Dispose();
    }

    private void Work()
    {
        foreach (var work in _queue.GetConsumingEnumerable())
        {
            work();
        }

        _ended.SetResult();
    }
}
