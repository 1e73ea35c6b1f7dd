using System.ComponentModel;
using System.Diagnostics;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;
using static System.FormattableString;

namespace FieldKit.Gateway.Healing;

/// <summary>Runs <c>fieldkit</c>, document in and document out, at low priority and within a time and memory cap.</summary>
internal sealed class PlannerProcess(PlannerSettings settings)
{
    private const int KeptErrorCharacters = 300;
    private static readonly TimeSpan WatchEvery = TimeSpan.FromMilliseconds(100);

    /// <summary>The <c>fieldkit</c> program beside the gateway, or else on the PATH; null if there is none.</summary>
    public static string? Find()
    {
        var name = OperatingSystem.IsWindows() ? "fieldkit.exe" : "fieldkit";
        var path = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        string[] near = [AppContext.BaseDirectory, Path.Combine(AppContext.BaseDirectory, "..")];
        return near
            .Concat(path.Where(Path.IsPathRooted))
            .Select(folder => Path.GetFullPath(name, folder))
            .FirstOrDefault(File.Exists);
    }

    /// <exception cref="IOException">It is missing, crashed, passed a cap or wrote nothing readable.</exception>
    public async Task<(Site Output, bool GoalMet)> RunAsync(string command, Site input, CancellationToken cancel)
    {
        var program = settings.Path
            ?? Find()
            ?? throw new IOException("the fieldkit program is neither beside the gateway nor on the PATH.");
        var folder = Directory.CreateTempSubdirectory("fieldkit-planner-");
        try
        {
            var (given, made) = (Path.Combine(folder.FullName, "site.json"), Path.Combine(folder.FullName, "plan.json"));
            SiteDocument.Write(input, given);
            var goalMet = await RunAsync(program, [command, given, "-o", made, "--json"], cancel);
            return (SiteDocument.Read(made), goalMet);
        }
        catch (InputException unreadable)
        {
            throw new IOException($"the planner's document cannot be used: {unreadable.Errors[0]}", unreadable);
        }
        catch (Win32Exception refused)
        {
            throw new IOException($"the planner {program} cannot be started.", refused);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void LowerPriority(Process process)
    {
        try
        {
            process.PriorityClass = ProcessPriorityClass.BelowNormal;
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            // It has already ended, or the service may not change priorities; the caps still hold.
        }
    }

    private static long BytesHeldBy(Process process)
    {
        try
        {
            process.Refresh();
            return process.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    /// <summary>Reads to the end, so that the planner never blocks on a full pipe.</summary>
    private static async Task<string> LastWordsAsync(StreamReader reader)
    {
        var (buffer, last) = (new char[4096], "");
        while (await reader.ReadAsync(buffer) is > 0 and var count)
        {
            last += new string(buffer, 0, count);
            last = last[^Math.Min(last.Length, KeptErrorCharacters)..];
        }

        return last.ReplaceLineEndings(" ").Trim();
    }

    private async Task<bool> RunAsync(string program, string[] arguments, CancellationToken cancel)
    {
        var cap = (long)settings.Megabytes << 20;
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DOTNET_GCHeapHardLimit"] = Invariant($"{cap * 3 / 4:X}");
        using var process = Process.Start(start)!;
        try
        {
            LowerPriority(process);
            var (errors, watch) = (LastWordsAsync(process.StandardError), Stopwatch.StartNew());
            var ended = Task.WhenAll(
                LastWordsAsync(process.StandardOutput),
                errors,
                process.WaitForExitAsync(CancellationToken.None));
            while (await Task.WhenAny(ended, Task.Delay(WatchEvery, cancel)) != ended)
            {
                cancel.ThrowIfCancellationRequested();
                if (watch.Elapsed.TotalSeconds > settings.Seconds)
                {
                    throw new IOException(Invariant($"the planner was ended after {settings.Seconds} s."));
                }

                if (BytesHeldBy(process) > cap)
                {
                    throw new IOException($"the planner was ended for using more than {settings.Megabytes} MB.");
                }
            }

            return process.ExitCode is ExitStatus.GoalMet or ExitStatus.GoalMissed
                ? process.ExitCode == ExitStatus.GoalMet
                : throw new IOException($"the planner failed with status {process.ExitCode}. {await errors}".TrimEnd());
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
