using System.Net;

namespace FieldKit.Gateway.Configuration;

/// <summary>Checks the settings as a whole. Each fault names the top-level key that it concerns.</summary>
internal static class SettingsCheck
{
    private const double ShortestTime = 0.01;
    private const double LongestTime = 7 * 86_400;
    private const string OnlyOnLoopback = "running without credentials needs every address to be loopback";

    /// <summary>Times that contradict each other are refused only when both were given.</summary>
    public static IEnumerable<(string Key, string Cause)> FaultsOf(GatewaySettings settings, Func<string, bool> isGiven) =>
    [
        .. OfAddresses(settings),
        .. OfBroker(settings),
        .. OfTimes(settings),
        .. Contradictions(settings).Where(fault => isGiven(fault.Key) && isGiven("report")),
        .. Rules(settings).Where(rule => !rule.Holds).Select(rule => (rule.Key, rule.Cause)),
        .. settings.Limits.Faults().Select(cause => ("limits", cause)),
        .. settings.Storage.Faults().Select(cause => ("storage", cause)),
        .. settings.Hardware.Faults().Select(cause => ("hardware", cause)),
        .. settings.Dialects.Faults().Select(cause => ("dialects", cause)),
    ];

    public static IEnumerable<(string Key, string Cause)> Contradictions(GatewaySettings settings) =>
        new (string Key, double Seconds)[] { ("lost_after", settings.LostAfter), ("fresh_for", settings.FreshFor) }
            .Where(time => time.Seconds > 0 && time.Seconds <= settings.Report)
            .Select(time => (time.Key, $"'{time.Key}' ({time.Seconds} s) is not above 'report' ({settings.Report} s), "
                + "so a node stops counting between its reports"));

    private static IEnumerable<(string, string)> OfAddresses(GatewaySettings settings)
    {
        (string Key, string Text)[] ports = settings.Broker is null
            ? [("http", settings.Http), ("mqtt", settings.Mqtt)]
            : [("http", settings.Http)];
        foreach (var (key, text) in ports)
        {
            if (Address.ToListenOn(text) is not { } port)
            {
                yield return (key, $"'{key}' is '{text}'; {Address.Expected}, or 0.0.0.0:PORT for every address");
            }
            else if (settings.NoAuth && !IPAddress.IsLoopback(port.Address))
            {
                yield return ("no_auth", $"{OnlyOnLoopback}, and '{key}' is {text}");
            }
        }
    }

    private static IEnumerable<(string, string)> OfBroker(GatewaySettings settings)
    {
        if (settings.Broker is null)
        {
            yield break;
        }

        // The address is not repeated in these messages, since it may hold a password.
        if (!Uri.TryCreate(settings.Broker, UriKind.Absolute, out var broker)
            || broker is not { Scheme: "mqtt" or "mqtts", Host.Length: > 0, PathAndQuery: "/" or "" })
        {
            yield return ("broker", "'broker' must be mqtt://HOST:PORT or mqtts://HOST:PORT");
        }
        else if (broker.UserInfo.Length > 0)
        {
            yield return ("broker", "give the user and password as the settings 'broker_user' and 'broker_password'");
        }
        else if (settings.NoAuth && !(Address.Of(broker.IdnHost) is { } address && IPAddress.IsLoopback(address)))
        {
            yield return ("no_auth", $"{OnlyOnLoopback}, and the broker is at {broker.Host}");
        }
        else if (broker.Scheme == "mqtt" && (settings.BrokerCa ?? settings.BrokerCertificate) is not null)
        {
            yield return ("broker", "certificates are given for the broker, so its address must start with mqtts://");
        }
    }

    private static IEnumerable<(string, string)> OfTimes(GatewaySettings settings)
    {
        (string Key, double Seconds)[] times =
        [
            ("report", settings.Report), ("lost_after", settings.LostAfter),
            ("check_in", settings.CheckIn), ("fresh_for", settings.FreshFor),
        ];
        return times.Where(time => time.Seconds is < ShortestTime or > LongestTime)
            .Select(time => (time.Key, $"'{time.Key}' must be from {ShortestTime} to {LongestTime} seconds"));
    }

    private static IEnumerable<(string Key, bool Holds, string Cause)> Rules(GatewaySettings settings)
    {
        var (heat, planner) = (settings.Heat, settings.Planner);
        return
        [
            ("data", settings.Data != "", "'data' is empty; name a folder"),
            ("key", settings.Key is null || settings.Certificate is not null, "'key' needs 'certificate'"),
            ("broker_key", settings.BrokerKey is null || settings.BrokerCertificate is not null,
                "'broker_key' needs 'broker_certificate'"),
            ("broker_password", settings.BrokerPassword is null || settings.BrokerUser is not null,
                "'broker_password' needs 'broker_user'"),
            ("hosts", settings.Hosts.All(host => Uri.CheckHostName(host) != UriHostNameType.Unknown),
                "each of 'hosts' is a bare name, such as gateway.example.org"),
            ("unfitted_nodes", settings.UnfittedNodes is > 0 and <= 1_000_000, "'unfitted_nodes' must be from 1 to 1000000"),
            ("heat", heat.ImpossibleBelow < heat.Hot && heat.Hot < heat.ImpossibleAbove,
                "'hot' must lie between 'impossible_below' and 'impossible_above'"),
            ("heat", heat.FastRise > 0, "'fast_rise' must be above 0"),
            ("planner", planner is { Seconds: > 0 and <= 86_400, Megabytes: > 0 },
                "'seconds' must be above 0 and at most 86400, and 'megabytes' above 0"),
        ];
    }
}
