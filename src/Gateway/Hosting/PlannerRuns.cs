using FieldKit.Gateway.Healing;

namespace FieldKit.Gateway.Hosting;

/// <summary>
/// Runs the planner away from the monitor's thread, and brings its answer back. The monitor asks one at a time.
/// </summary>
internal sealed class PlannerRuns(Replanner replanner, Inbox inbox) : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private volatile Task _running = Task.CompletedTask;

    public void Start(PlannerRequest request) => _running = Task.Run(async () =>
    {
        var answer = await replanner.AnswerAsync(request, _stopping.Token);
        _ = inbox.ExecuteAsync(answer);
    });

    /// <summary>Ends the child process, if one is running.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stopping.Dispose();
    }
}
