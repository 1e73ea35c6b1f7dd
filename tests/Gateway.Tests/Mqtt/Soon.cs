using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FieldKit.Gateway.Tests.Mqtt;

/// <summary>Waits for something that happens on a socket, with time to spare for a loaded machine.</summary>
internal static class Soon
{
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(40);

    public static async Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        var watch = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(watch.Elapsed < Deadline, $"It never became true: {text}");
            await Task.Delay(10);
        }
    }
}
