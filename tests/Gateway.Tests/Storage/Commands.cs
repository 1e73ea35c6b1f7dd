namespace FieldKit.Gateway.Tests.Storage;

internal static class Commands
{
    public static async Task<(int Status, string Output, string Error)> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        return (await Program.RunAsync(arguments, output, error), output.ToString(), error.ToString());
    }
}
