using System.Text.Json;

namespace FieldKit.Planner.Tests;

/// <summary>One command line of <c>fieldkit</c>, run in this process.</summary>
internal sealed record CommandRun(int Status, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public static async Task<CommandRun> OfAsync(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        return new CommandRun(await Program.RunAsync(arguments, output, error), output.ToString(), error.ToString());
    }
}
