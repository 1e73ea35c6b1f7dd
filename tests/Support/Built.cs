using System.Diagnostics;

namespace FieldKit.Testing;

/// <summary>How a program ended.</summary>
internal sealed record Finished(int ExitStatus, string Output, string Error);

/// <summary>
/// Runs the programs that <c>scripts/build</c> leaves in <c>dist/</c>, or those in the folder that TEST_DIST names.
/// </summary>
internal static class Built
{
    public static string PathOf(string program)
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("TEST_DIST") ?? Checkout.PathOf("dist"), program);
        return File.Exists(path) ? path : throw new FileNotFoundException($"{path} is missing: run scripts/build first.");
    }

    public static ProcessStartInfo Start(string program, IEnumerable<string> arguments) => new(PathOf(program), arguments)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };

    public static Task<Finished> RunAsync(string program, params string[] arguments) => RunAsync(Start(program, arguments));

    public static async Task<Finished> RunAsync(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        using var process = Process.Start(start)!;
        try
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync().WaitAsync(Wait.Patience * 4);
            return new Finished(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
