using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.CommandLine;

/// <summary>Runs a program's command line: help with examples, Ctrl+C, and bad input as a message and status 2.</summary>
internal static class CommandRunner
{
    private static readonly ConditionalWeakTable<Command, string[]> Examples = [];

    /// <summary>Adds whole command lines to the end of the command's help.</summary>
    public static T WithExamples<T>(this T command, params string[] examples)
        where T : Command
    {
        Examples.Add(command, examples);
        return command;
    }

    /// <summary>Ctrl+C and SIGTERM cancel an asynchronous action's token; the action then finishes in its own time.</summary>
    public static async Task<int> RunAsync(RootCommand root, string[] arguments, TextWriter output, TextWriter error)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);

        // Without a replacer, an id or file name that starts with @ stays what it is.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            foreach (var fault in parsed.Errors)
            {
                await error.WriteLineAsync($"error: {fault.Message}");
            }

            await error.WriteLineAsync("Add --help to see the usage and an example.");
            return ExitStatus.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromMinutes(1),
            });
        }
        catch (InputException refusal)
        {
            foreach (var fault in refusal.Errors)
            {
                await error.WriteLineAsync($"error: {fault}");
            }

            return ExitStatus.BadInput;
        }
    }

    private sealed class HelpWithExamples(HelpAction usage) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var status = usage.Invoke(parseResult);
            if (Examples.TryGetValue(parseResult.CommandResult.Command, out var examples))
            {
                var output = parseResult.InvocationConfiguration.Output;
                output.WriteLine(examples.Length == 1 ? "Example:" : "Examples:");
                Array.ForEach(examples, example => output.WriteLine($"  {example}"));
            }

            return status;
        }
    }
}
