using FieldKit.Gateway.Dialects;

namespace FieldKit.Gateway.Mqtt;

/// <summary>Which topics one signed-in client may use.</summary>
internal sealed class AccessRules
{
    private readonly Topics _topics;
    private readonly string _announcements;
    private readonly string[] _publishes;
    private readonly string[] _reads;

    public AccessRules(MqttAccess access, Topics topics, string discoveryPrefix)
    {
        _topics = topics;
        _announcements = ZoneDiscovery.Filter(topics, discoveryPrefix);
        Node = access.Role == MqttRole.Node ? access.Scope[0] : null;
        IsTrusted = access.Role is MqttRole.Bridge or MqttRole.Administrator;
        string[] prefixes = [.. access.Scope.Select(prefix => prefix.TrimEnd('#').TrimEnd('/') + "/#")];
        (_publishes, _reads) = (access.Role, Node) switch
        {
            (MqttRole.Node, { } node) => (
                [topics.Node(node, NodeTopic.Status), topics.Node(node, NodeTopic.Reading), .. NodeTopics.Publishes(node), .. NodeTopics.Declares(node, discoveryPrefix)],
                [topics.Node(node, NodeTopic.Duty), .. NodeTopics.Listens(node)]),
            (MqttRole.Bridge, _) => (prefixes, prefixes),
            (MqttRole.Administrator, _) => (["#"], ["#"]),
            _ => (Array.Empty<string>(), (string[])[Topics.Root + "+/status", Topics.Root + "+/coverage", Topics.Root + "+/zone/+", _announcements]),
        };
        IsReader = access.Role == MqttRole.Reader;
    }

    /// <summary>The one node that it speaks for; null for any other kind of client.</summary>
    public string? Node { get; }

    /// <summary>Whether it gets a bridge's limits instead of a node's.</summary>
    public bool IsTrusted { get; }

    private bool IsReader { get; }

    public bool MayPublish(string topic) => Covers(_publishes, topic) && !IsTheGateways(topic);

    /// <summary>A reader may subscribe widely, as Home Assistant does; it is sent only what it <see cref="MayRead"/>.</summary>
    public bool MaySubscribe(string filter) => IsReader || Covers(_reads, filter);

    public bool MayRead(string topic) => Covers(_reads, topic);

    private static bool Covers(string[] filters, string topic)
    {
        foreach (var filter in filters)
        {
            if (TopicFilter.Covers(filter, topic))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>All of the site's topics but the nodes' reports: nobody else publishes there, even with no credentials.</summary>
    private bool IsTheGateways(string topic) => topic.StartsWith(_topics.Prefix, StringComparison.Ordinal)
        ? !topic.AsSpan(_topics.Prefix.Length).StartsWith("node/") || topic.EndsWith("/duty", StringComparison.Ordinal)
        : TopicFilter.Covers(_announcements, topic);
}
