using System.Diagnostics;
using System.Text.Json;
using FieldKit.Testing;

namespace FieldKit.Benchmarks;

/// <summary>One run of <c>dist/fieldkit ... --json</c>, start-up included.</summary>
internal sealed record ToolRun(int ExitStatus, JsonElement Result, double Seconds, double PeakMegabytes)
{
    public static async Task<ToolRun> OfAsync(params string[] arguments)
    {
        var start = new ProcessStartInfo(Checkout.PathOf("dist/fieldkit"), [.. arguments, "--json"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (output, error, exit) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync(),
            process.WaitForExitAsync());
        var peak = 0L;
        do
        {
            peak = Math.Max(peak, PeakBytes(process));
        } while (await Task.WhenAny(exit, Task.Delay(20)) != exit);

        var seconds = watch.Elapsed.TotalSeconds;
        return process.ExitCode > 1
            ? throw new InvalidOperationException($"fieldkit {string.Join(' ', arguments)} failed: {await error}")
            : new ToolRun(process.ExitCode, JsonElement.Parse(await output), seconds, peak / 1e6);
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0; // It has just exited; the earlier samples stand.
        }
    }
}
