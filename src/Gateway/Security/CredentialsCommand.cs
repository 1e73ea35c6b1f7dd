using System.CommandLine;
using FieldKit.Gateway.Api;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Mqtt;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Security;

/// <summary><c>credentials add</c>, <c>list</c> and <c>revoke</c>. A running gateway follows at once.</summary>
internal static class CredentialsCommand
{
    public static Command Create()
    {
        var command = new Command("credentials", "Adds, lists and revokes tokens and the passwords of nodes and bridges.")
        {
            Add(),
            List(),
            Revoke(),
        };
        return command.WithExamples("fieldkit-gateway credentials add evacuation --role read --data /var/lib/fieldkit");
    }

    private static Command Add()
    {
        var name = new Argument<string>("NAME") { Description = "The MQTT user name; for a node, its id" };
        var role = new Option<string>("--role") { Description = "What it may do", Required = true };
        role.AcceptOnlyFromAmong([.. Enum.GetValues<CredentialRole>().Select(ApiJson.NameOf)]);
        var prefixes = new Option<string[]>("--prefix")
        {
            Description = "A topic prefix that a bridge may use; may be repeated",
            HelpName = "TOPIC",
        };
        var command = new Command("add", "Makes a credential and prints its secret, this once.") { name, role, prefixes };
        SetAction(command, (parsed, file) =>
        {
            var secret = SecretHash.NewSecret();
            var credential = new Credential(
                parsed.GetRequiredValue(name),
                Enum.Parse<CredentialRole>(parsed.GetRequiredValue(role), ignoreCase: true),
                SecretHash.OfGenerated(secret),
                TimeProvider.System.GetUtcNow())
            {
                Prefixes = parsed.GetValue(prefixes) ?? [],
            };
            Check(credential);
            if (!file.TryAdd(credential))
            {
                throw new InputException(credential.Name, "this name has a credential; revoke it first, or choose another name");
            }

            parsed.InvocationConfiguration.Output.WriteLine(secret);
        });
        return command.WithExamples(
            "fieldkit-gateway credentials add evacuation --role read --data /var/lib/fieldkit",
            "fieldkit-gateway credentials add hall-01 --role node --data /var/lib/fieldkit",
            "fieldkit-gateway credentials add zigbee --role bridge --prefix zigbee2mqtt --data /var/lib/fieldkit");
    }

    private static Command List()
    {
        var command = new Command("list", "Lists the credentials, without their secrets.");
        SetAction(command, (parsed, file) =>
        {
            var all = file.Read().FindAll(credential => !credential.Revoked);
            var width = all.Select(credential => credential.Name.Length).DefaultIfEmpty().Max();
            foreach (var one in all.OrderByDescending(one => one.Role).ThenBy(one => one.Name, StringComparer.Ordinal))
            {
                var line = $"{one.Name.PadRight(width)}  {ApiJson.NameOf(one.Role),-10}  {one.Created:yyyy-MM-dd}";
                parsed.InvocationConfiguration.Output.WriteLine(string.Join("  ", [line, .. one.Prefixes]));
            }
        });
        return command.WithExamples("fieldkit-gateway credentials list --data /var/lib/fieldkit");
    }

    private static Command Revoke()
    {
        var name = new Argument<string>("NAME") { Description = "As 'credentials list' shows it" };
        var command = new Command("revoke", "Ends a credential, with its connections and logins.") { name };
        SetAction(command, (parsed, file) =>
        {
            if (!file.TryRevoke(parsed.GetRequiredValue(name)))
            {
                throw new InputException(parsed.GetRequiredValue(name), "no credential has this name; see 'credentials list'");
            }
        });
        return command.WithExamples("fieldkit-gateway credentials revoke hall-01 --data /var/lib/fieldkit");
    }

    private static void SetAction(Command command, Action<ParseResult, CredentialFile> act)
    {
        var options = RunOptions.AddTo(command, "data");
        command.SetAction(parsed =>
        {
            var folder = options.Read(parsed).DataFolder();
            if (!Directory.Exists(folder))
            {
                throw new InputException(folder, "there is no such folder; give the one that 'run' uses");
            }

            try
            {
                act(parsed, new CredentialFile(folder));
                return ExitStatus.GoalMet;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidDataException)
            {
                throw new InputException(folder, failure.Message);
            }
        });
    }

    private static void Check(Credential credential)
    {
        if (!Credential.IsValidName(credential.Name))
        {
            throw new InputException("NAME", $"it needs 1 to {Credential.LongestName} characters, and no control character");
        }

        if (credential.Role == CredentialRole.Bridge != credential.Prefixes.Count > 0)
        {
            throw new InputException("--prefix", "a bridge needs at least one, and no other role takes any");
        }

        if (credential.Prefixes.Any(prefix => prefix.Length == 0 || prefix.AsSpan().ContainsAny('+', '#')))
        {
            throw new InputException(
                "--prefix", $"give the start of a topic without wildcards, such as zigbee2mqtt or {Topics.Root}north-wing/node");
        }
    }
}
