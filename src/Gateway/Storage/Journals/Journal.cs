using FieldKit.Gateway.Storage.Disks;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Journals;

/// <summary>
/// Gathers records in batches, and syncs them in order on a thread of its own. A batch that the disk refuses is tried
/// again until it goes through.
/// </summary>
internal sealed class Journal : IAsyncDisposable
{
    /// <summary>A sync costs a page whatever it holds, so a full page has no reason to wait.</summary>
    private const int PageBytes = 4096;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StalledAfter = TimeSpan.FromSeconds(15);

    private readonly Lock _gate = new();
    private readonly Queue<Batch> _batches = [];
    private readonly WorkThread _thread = new("journal");
    private readonly Lingering _lingering = new();
    private readonly JournalWriter _writer;
    private readonly TimeProvider _clock;
    private readonly ITimer _timer;
    private Batch? _open;
    private string? _failure;
    private bool _draining;
    private bool _closed;
    private long _waitingBytes;

    public Journal(IDisk disk, TimeProvider clock)
    {
        (_writer, _clock) = (new JournalWriter(disk), clock);
        _timer = clock.CreateTimer(_ => Hurry(retry: true), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Completes when all that has been appended is synced.</summary>
    public Task Synced { get; private set; } = Task.CompletedTask;

    public long WaitingBytes => Interlocked.Read(ref _waitingBytes);

    public long Syncs { get; private set; }

    public string? Fault
    {
        get
        {
            lock (_gate)
            {
                var stalled = _draining && _batches.TryPeek(out var oldest)
                    && _clock.GetElapsedTime(oldest.Opened) > StalledAfter;
                return _failure ?? (stalled ? "The disk does not answer." : null);
            }
        }
    }

    /// <summary>What one call writes is synced whole or not at all.</summary>
    public Task Append<T>(Segment segment, T record, Action<ByteWriter, T> write)
    {
        lock (_gate)
        {
            if (_open?.Segment != segment)
            {
                _batches.Enqueue(_open = new Batch(segment, _clock.GetTimestamp()));
                segment.Synced = Synced = _open.Done.Task;
                if (_batches.Count == 1)
                {
                    _timer.Change(LongestWait, Timeout.InfiniteTimeSpan);
                }
            }

            var before = _open.Records.Length;
            write(_open.Records, record);
            segment.Bytes += _open.Records.Length - before;
            _waitingBytes += _open.Records.Length - before;
            if (_open.Records.Length >= PageBytes)
            {
                Hurry();
            }

            return Synced;
        }
    }

    public void Hurry() => Hurry(retry: false);

    /// <summary>Tries once more; what is still not synced is cancelled.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            Hurry(retry: true);
            _closed = true;
        }

        await _thread.DisposeAsync();
        _timer.Dispose();
        _writer.Dispose();
        foreach (var batch in _batches)
        {
            batch.Done.TrySetCanceled();
        }
    }

    private void Hurry(bool retry)
    {
        lock (_gate)
        {
            if (_closed || _batches.Count == 0 || (_failure is not null && !retry))
            {
                return;
            }

            _open?.Due = true;
            if (!_draining)
            {
                _draining = true;
                _thread.Post(Drain);
            }
        }
    }

    private void Drain()
    {
        while (TakeDue() is { } batch)
        {
            try
            {
                _writer.WriteAndSync(batch.Segment, batch.Records.Written.Span);
            }
            catch (IOException failure)
            {
                lock (_gate)
                {
                    (_failure, _draining) = (failure.Message, false);
                    _timer.Change(RetryAfter, Timeout.InfiniteTimeSpan);
                    return;
                }
            }

            lock (_gate)
            {
                _batches.Dequeue();
                _waitingBytes -= batch.Records.Length;
                _failure = null;
                Syncs++;
            }

            batch.Done.SetResult();
            if (batch.Due && batch.Records.Length < PageBytes)
            {
                _lingering.Until(() => Volatile.Read(ref _open) is { Due: true });
            }
        }
    }

    private Batch? TakeDue()
    {
        lock (_gate)
        {
            if (_batches.TryPeek(out var batch))
            {
                var left = LongestWait - _clock.GetElapsedTime(batch.Opened);
                if (batch != _open || batch.Due || left <= TimeSpan.Zero)
                {
                    _open = batch == _open ? null : _open;
                    return batch;
                }

                _timer.Change(left, Timeout.InfiniteTimeSpan);
            }

            _draining = false;
            return null;
        }
    }

    private sealed class Batch(Segment segment, long opened)
    {
        public Segment Segment => segment;

        public long Opened => opened;

        public ByteWriter Records { get; } = new(512);

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool Due { get; set; }
    }
}
