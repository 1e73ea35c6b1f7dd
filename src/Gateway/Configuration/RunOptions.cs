using System.Collections;
using System.CommandLine;
using System.CommandLine.Parsing;
using FieldKit.Shared.Documents;

namespace FieldKit.Gateway.Configuration;

/// <summary>The flags of the service. A flag outranks the environment, which outranks the file.</summary>
internal sealed class RunOptions
{
    private const string FileVariable = SettingsSources.VariablePrefix + "CONFIG";

    /// <summary>A flag without a value's name is a switch. No secret is a flag, since every user can see those.</summary>
    private static readonly (string Key, string? Value, string Description)[] Flags =
    [
        ("data", "DIR", "The folder where the gateway keeps everything"),
        ("plan", "PLAN", "Applied if it differs from the last one given"),
        ("http", "HOST:PORT", "The API and the pages [default: 127.0.0.1:8080]"),
        ("mqtt", "HOST:PORT", "The embedded broker [default: 127.0.0.1:1883]"),
        ("broker", "mqtt[s]://HOST:PORT", "Use this broker instead of the embedded one"),
        ("broker_user", "NAME", "The user at that broker; the password is FIELDKIT_BROKER_PASSWORD"),
        ("broker_ca", "FILE", "The certificates that the broker's must chain to"),
        ("no_auth", null, "No credentials; refused unless every address is loopback"),
        ("tls", null, "TLS on both ports, with a generated certificate"),
        ("certificate", "FILE", "TLS on both ports, with this PEM certificate"),
        ("key", "FILE", "Its private key"),
        ("report", "SECONDS", "How often an awake node reports [default: 10]"),
        ("lost_after", "SECONDS", "Silence after which an awake node is lost [default: 35]"),
        ("check_in", "SECONDS", "How long a sleeper sleeps before it asks again [default: 60]"),
        ("fresh_for", "SECONDS", "The longest that any reading counts [default: 300]"),
        ("allow_gaps", null, "Follow a relaxed schedule even where it leaves a zone below k"),
        ("log", "text|json", "The form of the log on standard error [default: text]"),
    ];

    private readonly Option<string> _file = new("--config") { Description = "A YAML file of settings", HelpName = "FILE" };
    private readonly Dictionary<string, Option> _options = [];

    private RunOptions()
    {
    }

    /// <summary>Adds <c>--config</c> and the flags of the given keys, or with none all of them.</summary>
    public static RunOptions AddTo(Command command, params string[] keys)
    {
        var options = new RunOptions();
        foreach (var (key, value, description) in Flags.Where(flag => keys.Length == 0 || keys.Contains(flag.Key)))
        {
            var name = "--" + key.Replace('_', '-');
            Option option = value is null ? new Option<bool>(name) : new Option<string>(name) { HelpName = value };
            option.Description = description;
            command.Options.Add(options._options[key] = option);
        }

        command.Options.Add(options._file);
        return options;
    }

    public GatewaySettings Read(ParseResult parsed) => Read(parsed, Environment.GetEnvironmentVariables());

    public GatewaySettings Read(ParseResult parsed, IDictionary environment)
    {
        var variables = environment.Keys.Cast<string>()
            .Where(name => name.StartsWith(SettingsSources.VariablePrefix, StringComparison.Ordinal))
            .Where(name => environment[name] is not "")
            .Order(StringComparer.Ordinal)
            .ToDictionary(name => name, name => (string)environment[name]!);
        var given = _options.Where(flag => parsed.GetResult(flag.Value) is { Implicit: false }).ToDictionary();
        variables.Remove(FileVariable, out var named);

        var sources = new SettingsSources();
        if ((parsed.GetValue(_file) ?? named) is { } file)
        {
            sources.AddFile(file);
        }

        foreach (var (name, value) in variables)
        {
            // Other software sets variables by a service's name too, so this is no error.
            if (!sources.AddVariable(name, value))
            {
                parsed.InvocationConfiguration.Error.WriteLine($"warning: {name} names no setting, and is ignored");
            }
        }

        foreach (var (key, option) in given)
        {
            sources.AddFlag(option.Name, key, ValueOf(parsed.GetResult(option)!));
        }

        return sources.Checked();
    }

    private static Node ValueOf(OptionResult flag) =>
        flag.Option is Option<bool>
            ? Node.OfFlag(flag.GetValueOrDefault<bool>())
            : Node.OfText(flag.GetValueOrDefault<string>());
}
