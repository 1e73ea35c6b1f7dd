using FieldKit.Gateway.Storage.Archives;

namespace FieldKit.Gateway.Storage;

/// <summary>The archive's one thread. It takes turns between queries and the archiver's rounds.</summary>
internal sealed class Upkeep : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly WorkThread _thread = new("archive");
    private readonly Archiver _archiver;
    private readonly Tail _tail;
    private readonly ITimer _timer;
    private Task? _awaited;
    private bool _queued;
    private bool _stopped;

    public Upkeep(Archiver archiver, Tail tail, TimeProvider clock)
    {
        (_archiver, _tail) = (archiver, tail);
        _timer = clock.CreateTimer(_ => Wake(), null, Interval, Interval);
        Wake();
    }

    public Task<T> RunAsync<T>(Func<T> query, CancellationToken cancellation) => _thread.RunAsync(query, cancellation);

    /// <summary>Starts a round soon; if a segment waits for its last sync, after that.</summary>
    public void Wake()
    {
        if (_tail.OldestSealed() is { Synced.IsCompleted: false } segment
            && Interlocked.Exchange(ref _awaited, segment.Synced) != segment.Synced)
        {
            segment.Synced.ContinueWith(_ => Wake(), TaskScheduler.Default);
        }

        lock (_gate)
        {
            if (!_queued && !_stopped)
            {
                _queued = true;
                _thread.Post(Round);
            }
        }
    }

    /// <summary>Works until nothing is left that can be done now.</summary>
    public Task FinishAsync(bool dropOld) => _thread.RunAsync(() =>
    {
        while (_archiver.Work(_tail, dropOld))
        {
        }

        return true;
    });

    /// <summary>Starts no more rounds. False if it was stopped before.</summary>
    public bool Stop()
    {
        lock (_gate)
        {
            var running = !_stopped;
            _stopped = true;
            return running;
        }
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await FinishAsync(dropOld: false);
        await _thread.DisposeAsync();
    }

    private void Round()
    {
        lock (_gate)
        {
            _queued = false;
        }

        if (_archiver.Work(_tail, dropOld: true))
        {
            Wake();
        }
    }
}
