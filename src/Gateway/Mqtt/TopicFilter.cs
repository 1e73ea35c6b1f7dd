namespace FieldKit.Gateway.Mqtt;

/// <summary>MQTT's rules for topics and their wildcards.</summary>
internal static class TopicFilter
{
    /// <summary>In characters: an id of the greatest length fits even when all of it is percent-encoded.</summary>
    public const int Longest = 4096;

    /// <summary>Whether a message may be published there.</summary>
    public static bool IsTopic(string topic) => topic.Length is > 0 and <= Longest && !topic.AsSpan().ContainsAny('+', '#', '\0');

    public static bool IsValid(string filter)
    {
        var levels = filter.Split('/');
        return filter.Length is > 0 and <= Longest
            && levels.All(level => level is "" or "+" or "#" || IsTopic(level))
            && !levels.SkipLast(1).Contains("#");
    }

    /// <summary>Whether the filter matches that topic, or every topic that the other filter does.</summary>
    public static bool Covers(string filter, string other)
    {
        var others = other.AsSpan().Split('/');
        foreach (var range in filter.AsSpan().Split('/'))
        {
            var level = filter.AsSpan(range);
            if (level is "#")
            {
                return true;
            }

            if (!others.MoveNext()
                || other.AsSpan(others.Current) is "#"
                || !(level is "+" || level.SequenceEqual(other.AsSpan(others.Current))))
            {
                return false;
            }
        }

        return !others.MoveNext();
    }

    /// <summary>What each wildcard stands for in a topic that the filter covers.</summary>
    public static List<string> Captures(string filter, string topic)
    {
        var levels = topic.Split('/');
        return [.. filter.Split('/').Index()
            .Where(level => level.Item is "+" or "#")
            .Select(level => level.Item == "+" ? levels[level.Index] : string.Join('/', levels[level.Index..]))];
    }
}
