using System.Globalization;
using System.Text;

namespace FieldKit.Gateway.Mqtt;

/// <summary>The last level of a node's topic.</summary>
internal enum NodeTopic
{
    Status,
    Reading,
    Duty,
}

/// <summary>Builds and parses every topic under <c>fieldkit/&lt;site&gt;/</c>.</summary>
internal sealed class Topics
{
    /// <summary>What the topics of every site start with.</summary>
    public const string Root = "fieldkit/";

    private readonly string _nodes;

    public Topics(string site)
    {
        Site = site;
        Prefix = $"{Root}{Escape(site)}/";
        _nodes = Prefix + "node/";
    }

    public string Site { get; }

    public string Prefix { get; }

    /// <summary>The gateway's own <c>online</c> or <c>offline</c>.</summary>
    public string Status => Prefix + "status";

    public string Coverage => Prefix + "coverage";

    /// <summary>Where the gateway writes to itself, to find the end of an outside broker's backlog.</summary>
    public string Marker => Prefix + "marker";

    public string Zone(string id) => $"{Prefix}zone/{Escape(id)}";

    public string Node(string id, NodeTopic topic) => $"{_nodes}{Escape(id)}/{NameOf(topic)}";

    /// <summary>A filter for that topic of all the site's nodes.</summary>
    public string EveryNode(NodeTopic topic) => $"{_nodes}+/{NameOf(topic)}";

    /// <summary>The node and kind of a topic, or null when it is not a node topic of this site.</summary>
    public (string Id, NodeTopic Topic)? ParseNode(string topic)
    {
        if (!topic.StartsWith(_nodes, StringComparison.Ordinal))
        {
            return null;
        }

        var rest = topic.AsSpan(_nodes.Length);
        var slash = rest.IndexOf('/');
        if (slash < 1 || rest.ContainsAny('+', '#'))
        {
            return null;
        }

        NodeTopic? kind = rest[(slash + 1)..] switch
        {
            "reading" => NodeTopic.Reading,
            "status" => NodeTopic.Status,
            "duty" => NodeTopic.Duty,
            _ => null,
        };
        return kind is null ? null : (Uri.UnescapeDataString(rest[..slash]), kind.Value);
    }

    /// <summary>Makes any text one topic level. Control characters go too, since brokers refuse them.</summary>
    public static string Escape(string text)
    {
        var level = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (character is '/' or '+' or '#' or '%' or >= '\uFFFE' || char.IsControl(character))
            {
                foreach (var part in Encoding.UTF8.GetBytes([character]))
                {
                    level.Append(CultureInfo.InvariantCulture, $"%{part:X2}");
                }
            }
            else
            {
                level.Append(character);
            }
        }

        return level.ToString();
    }

    private static string NameOf(NodeTopic topic) => topic switch
    {
        NodeTopic.Status => "status",
        NodeTopic.Reading => "reading",
        _ => "duty",
    };
}
