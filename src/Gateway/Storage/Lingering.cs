using System.Diagnostics;

namespace FieldKit.Gateway.Storage;

/// <summary>
/// Keeps a thread awake for a moment. A sender that waits for each answer sends again at once, and waking the threads
/// on its way would take as long as a sync on a fast disk.
/// </summary>
internal static class Lingering
{
    /// <summary>On the machine's own clock: it decides nothing but when the thread sleeps.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromMicroseconds(500);

    public static void Until(Func<bool> hasWork)
    {
        var started = Stopwatch.GetTimestamp();
        while (!hasWork() && Stopwatch.GetElapsedTime(started) < Longest)
        {
            Thread.Yield();
        }
    }
}
