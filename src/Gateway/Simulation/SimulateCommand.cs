using System.CommandLine;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Security;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using MQTTnet;
using MQTTnet.Exceptions;

namespace FieldKit.Gateway.Simulation;

internal static class SimulateCommand
{
    private const double LongestSeconds = 30 * 86_400;

    public static Command Create()
    {
        var plan = new Argument<string>("PLAN") { Description = "The plan that the gateway runs" };
        var mqtt = new Option<string>("--mqtt")
        {
            Description = "The broker",
            HelpName = "HOST:PORT",
            DefaultValueFactory = _ => "127.0.0.1:1883",
        };
        var password = new Option<string>("--password-file")
        {
            Description = "Holds the administrator token, or a bridge's password",
            HelpName = "FILE",
        };
        var user = new Option<string>("--user")
        {
            Description = "The user name that goes with it",
            HelpName = "NAME",
            DefaultValueFactory = _ => "admin",
        };
        var authority = new Option<string>("--ca")
        {
            Description = "Use TLS, and trust the certificates in this file",
            HelpName = "FILE",
        };
        var time = new Option<double?>("--time")
        {
            Description = "Stop after this long; default: at Ctrl+C",
            HelpName = "SECONDS",
        }.WithEitherDecimalMark();
        var command = new Command("simulate", $"Runs a simulated node at each position of a plan. {TypedOrders.Usage}")
        {
            plan, mqtt, password, user, authority, time,
        };
        command.SetAction(async (parsed, stop) =>
        {
            var seconds = parsed.GetValue(time);
            if (seconds is not (null or > 0 and <= LongestSeconds))
            {
                throw new InputException("--time", $"it must be above 0 and at most {LongestSeconds}");
            }

            var site = SiteDocument.Read(parsed.GetRequiredValue(plan));
            if (site.Positions.All(position => position.Node is null))
            {
                throw new InputException(
                    parsed.GetRequiredValue(plan), "it has no fitted positions; run 'fieldkit plan' on it first");
            }

            var (host, port) = Address.Split(parsed.GetRequiredValue(mqtt))
                ?? throw new InputException("--mqtt", Address.Expected);
            var link = new SimulatedLink(host, port, site.Name)
            {
                User = parsed.GetRequiredValue(user),
                Password = parsed.GetValue(password) is { } file ? TextFile.Read(file).Trim() : null,
                Authorities = parsed.GetValue(authority) is { } trusted ? Certificates.ReadAll(trusted) : null,
            };
            await CheckAsync(link, stop);

            await using var building = new SimulatedBuilding(site, link, TimeProvider.System);
            building.Start();
            var output = parsed.InvocationConfiguration.Output;
            await output.WriteLineAsync($"{building.Running} simulated nodes of {site.Name} are running. {TypedOrders.Usage}");
            TypedOrders.Follow(building, output);
            var length = seconds is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(seconds.Value);
            await Task.Delay(length, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return ExitStatus.GoalMet;
        });
        return command.WithExamples(
            "fieldkit-gateway simulate plan.json --mqtt 127.0.0.1:1883",
            "fieldkit-gateway simulate plan.json --password-file data/admin-token --ca data/tls/certificate.pem");
    }

    /// <summary>The nodes themselves retry for ever, which would hide a wrong address or password.</summary>
    private static async Task CheckAsync(SimulatedLink link, CancellationToken stop)
    {
        // A script may start the gateway and the nodes together.
        const int Attempts = 10;
        for (var attempt = 1; !stop.IsCancellationRequested; attempt++)
        {
            using var client = new MqttClientFactory().CreateMqttClient();
            try
            {
                await link.ConnectAsync(client, "check", willTopic: null, CancellationToken.None);
                await client.DisconnectAsync(cancellationToken: CancellationToken.None);
                return;
            }
            catch (MqttCommunicationException failure)
                when (attempt < Attempts && failure.GetBaseException() is System.Net.Sockets.SocketException)
            {
                await Task.Delay(500, CancellationToken.None);
            }
            catch (Exception failure) when (failure is MqttCommunicationException or OperationCanceledException)
            {
                var cause = failure.GetBaseException().Message.TrimEnd('.');
                throw new InputException("--mqtt", $"the broker cannot be used: {cause}. "
                    + "A gateway needs --password-file unless it has --no-auth, and --ca if it has TLS");
            }
        }
    }
}
