using System.Diagnostics;

namespace FieldKit.Testing;

/// <summary>Waits for something that real sockets and threads will bring about.</summary>
internal static class Wait
{
    /// <summary>Generous, so that a loaded machine fails no test.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(60);

    /// <summary>Looks again until what it sees meets the condition, and returns that.</summary>
    public static async Task<T> UntilAsync<T>(Func<Task<T>> look, Func<T, bool> condition)
    {
        var watch = Stopwatch.StartNew();
        while (true)
        {
            var seen = await look();
            if (condition(seen))
            {
                return seen;
            }

            if (watch.Elapsed > Patience)
            {
                throw new TimeoutException($"The condition did not come about. Last seen: {seen}");
            }

            await Task.Delay(25);
        }
    }

    public static Task UntilAsync(Func<bool> condition) => UntilAsync(() => Task.FromResult(condition()), holds => holds);
}
