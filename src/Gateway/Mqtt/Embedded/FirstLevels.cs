namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>
/// Counts the router's filters by their first level. A message that none can match is not routed, so a thousand nodes
/// that listen under <c>cmnd/</c> cost a reading under <c>tele/</c> nothing.
/// </summary>
internal sealed class FirstLevels
{
    private const string Any = "+";

    private readonly Lock _lock = new();
    private readonly Dictionary<string, int> _counts = [];

    public void Count(string filter, int change)
    {
        var level = FirstOf(filter) is "#" ? Any : FirstOf(filter).ToString();
        lock (_lock)
        {
            if ((_counts[level] = _counts.GetValueOrDefault(level) + change) == 0)
            {
                _counts.Remove(level);
            }
        }
    }

    public bool MayMatch(string topic)
    {
        lock (_lock)
        {
            return _counts.ContainsKey(Any) || _counts.GetAlternateLookup<ReadOnlySpan<char>>().ContainsKey(FirstOf(topic));
        }
    }

    private static ReadOnlySpan<char> FirstOf(string topic) =>
        topic.IndexOf('/') is >= 0 and var end ? topic.AsSpan(0, end) : topic;
}
