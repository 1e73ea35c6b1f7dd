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
        IsReader = access.Role == MqttRole.Reader;
        if (Node is { } node)
        {
            string[] own = [topics.Node(node, NodeTopic.Status), topics.Node(node, NodeTopic.Reading)];
            _publishes = [.. own, .. NodeTopics.Publishes(node), .. NodeTopics.Declares(node, discoveryPrefix)];
            _reads = [topics.Node(node, NodeTopic.Duty), .. NodeTopics.Listens(node)];
        }
        else if (IsReader)
        {
            _publishes = [];
            _reads = [Topics.Root + "+/status", Topics.Root + "+/coverage", Topics.Root + "+/zone/+", _announcements];
        }
        else
        {
            _publishes = _reads = access.Role == MqttRole.Bridge
                ? [.. access.Scope.Select(prefix => prefix.TrimEnd('#').TrimEnd('/') + "/#")]
                : ["#"];
        }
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
