using System.CommandLine;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;

namespace FieldKit.Planner.Starting;

internal static class InitCommand
{
    private const string SchemaName = "site.schema.json";

    public static Command Create()
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The file to write",
            HelpName = "FILE",
            DefaultValueFactory = _ => "site.yaml",
        };
        var schema = new Option<bool>("--schema")
        {
            Description = $"Also write {SchemaName} beside it, so that an editor completes and checks the site",
        };
        var command = new Command("init", "Writes a commented site to start from.") { output, schema };
        command.SetAction(
            parsed => Run(parsed.GetRequiredValue(output), parsed.GetValue(schema), parsed.InvocationConfiguration.Output));
        return command.WithExamples("fieldkit init -o site.yaml");
    }

    private static int Run(string path, bool withSchema, TextWriter output)
    {
        OutputFile.CheckPlace(path);
        if (new FileInfo(path) is { Exists: true, Length: > 0 })
        {
            throw new InputException(path, "it exists already; name another file with -o, or remove it first");
        }

        var site = Resource("site.yaml");
        if (withSchema)
        {
            OutputFile.Write(Path.Combine(Path.GetDirectoryName(path) ?? "", SchemaName), Resource(SchemaName));
        }

        if (Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase))
        {
            var json = SiteDocument.ToJson(SiteDocument.Parse(site, path, Path.GetFileNameWithoutExtension(path)));
            OutputFile.Write(path, withSchema ? $"{{\n  \"$schema\": \"{SchemaName}\",{json[1..]}" : json);
        }
        else
        {
            var named = site.Replace("plan site.yaml", $"plan {Spelling.Printable(Path.GetFileName(path))}");
            OutputFile.Write(path, withSchema ? $"# yaml-language-server: $schema={SchemaName}\n{named}" : named);
        }

        output.WriteLine($"Wrote {path}. Put in your rooms and sensors, then: fieldkit plan {path} -o plan.json");
        return ExitStatus.GoalMet;
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
