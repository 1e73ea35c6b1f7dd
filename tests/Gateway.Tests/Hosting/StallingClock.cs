namespace FieldKit.Gateway.Tests.Hosting;

/// <summary>The system's clock, which can also hold the monitor's thread and let time pass without it.</summary>
internal sealed class StallingClock : TimeProvider
{
    private volatile TaskCompletionSource? _release;
    private volatile TaskCompletionSource _held = new();
    private long _skipped;

    public override long GetTimestamp() => base.GetTimestamp() + Interlocked.Read(ref _skipped);

    /// <summary>The thread is held here, since it also takes timestamps inside locks that the API needs.</summary>
    public override DateTimeOffset GetUtcNow()
    {
        if (Thread.CurrentThread.Name == "monitor" && _release is { } release)
        {
            _held.TrySetResult();
            release.Task.Wait();
        }

        return base.GetUtcNow();
    }

    public async Task StallForAsync(TimeSpan time)
    {
        _held = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _release = new TaskCompletionSource();
        await _held.Task;
        Interlocked.Add(ref _skipped, (long)(time.TotalSeconds * TimestampFrequency));
    }

    public void Resume() => Interlocked.Exchange(ref _release, null)?.SetResult();
}
