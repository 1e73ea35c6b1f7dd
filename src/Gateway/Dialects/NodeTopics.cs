using FieldKit.Gateway.Dialects.Discovery;
using FieldKit.Gateway.Mqtt;

namespace FieldKit.Gateway.Dialects;

/// <summary>The topic filters that are one node's own, for the firmware that connects to a broker by itself.</summary>
internal static class NodeTopics
{
    public static IEnumerable<string> Publishes(string node) => Split(node) switch
    {
        (TasmotaDialect.Prefix, var name) => [$"tele/{name}/+", $"stat/{name}/+", $"stat/{name}/RESULT"],
        (EspHomeDialect.Prefix, var name) => [$"{name}/status", $"{name}/+/+/state"],
        (ShellyGen1Dialect.Prefix, var name) =>
            [$"shellies/{name}/#", $"{name}/events/rpc", $"{name}/online", $"{name}/status/+"],
        _ => [],
    };

    /// <summary>Where it takes commands.</summary>
    public static IEnumerable<string> Listens(string node) => Split(node) switch
    {
        (TasmotaDialect.Prefix, var name) => [$"cmnd/{name}/#"],
        (EspHomeDialect.Prefix, var name) => [$"{name}/+/+/command"],
        (ShellyGen1Dialect.Prefix, var name) => [$"shellies/{name}/command", $"{name}/rpc", $"{name}/command/#"],
        _ => [],
    };

    /// <summary>Where it describes itself, and writes its log.</summary>
    public static IEnumerable<string> Declares(string node, string discoveryPrefix) =>
        Split(node) is (EspHomeDialect.Prefix, var name) ? [$"{discoveryPrefix}/+/{name}/+/config", $"{name}/debug"] : [];

    private static (string Prefix, string Name) Split(string node)
    {
        var end = node.IndexOf(':') + 1;
        return TopicFilter.IsTopic(node[end..]) ? (node[..end], node[end..]) : ("", node);
    }
}
