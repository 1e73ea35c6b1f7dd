using System.Diagnostics;

namespace FieldKit.Gateway.Storage;

/// <summary>
/// Keeps one thread awake for a moment. A sender that waits for each answer sends again at once, and waking the threads
/// on its way would take as long as a sync on a fast disk.
/// </summary>
/// <remarks>It goes by the machine's own clock, since it decides nothing but when the thread sleeps.</remarks>
internal sealed class Lingering
{
    private static readonly TimeSpan Longest = TimeSpan.FromMicroseconds(500);

    /// <summary>Work that comes less often than this, as behind an SD card, gains nothing by it.</summary>
    private static readonly TimeSpan SlowestPace = TimeSpan.FromMilliseconds(1);

    private long _lastAsked;

    public void Until(Func<bool> hasWork)
    {
        var started = Stopwatch.GetTimestamp();
        var isWorthIt = Stopwatch.GetElapsedTime(_lastAsked, started) < SlowestPace;
        _lastAsked = started;
        while (isWorthIt && !hasWork() && Stopwatch.GetElapsedTime(started) < Longest)
        {
            Thread.Yield();
        }
    }
}
