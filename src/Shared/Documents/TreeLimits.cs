using FieldKit.Shared.Input;

namespace FieldKit.Shared.Documents;

/// <summary>Stops the parsing of a document as soon as it is past a limit.</summary>
/// <param name="source">The file, for messages.</param>
/// <param name="longestList">The most items in a list under a key.</param>
internal sealed class TreeLimits(string source, Func<string, int>? longestList)
{
    public const int JsonMegabytes = 64;

    /// <summary>YAML parses several times slower than JSON.</summary>
    public const int YamlMegabytes = 16;

    public const int DeepestNesting = 32;

    /// <summary>Room for the largest terrain, or the longest schedule that fits the file.</summary>
    public const int MostValues = 8_000_000;

    /// <summary>Values that YAML aliases may stand for in all.</summary>
    public const int MostAliasedValues = 1_000_000;

    private long aliased;

    public string Source => source;

    public long Values { get; private set; }

    public void CountValue(int depth, int line)
    {
        if (depth > DeepestNesting)
        {
            throw new InputException(source, line, $"it is nested deeper than the limit of {DeepestNesting} levels");
        }

        if (++Values > MostValues)
        {
            throw new InputException(source, line, $"it has more than the limit of {MostValues:N0} values");
        }
    }

    public void CountAlias(long values, int line)
    {
        Values += values;
        if ((aliased += values) > MostAliasedValues)
        {
            throw new InputException(source, line, $"its aliases stand for more than the limit of {MostAliasedValues:N0} values");
        }
    }

    public void CheckLength(string key, int items, int line)
    {
        if (items > 8 && longestList?.Invoke(key) is { } most && items > most)
        {
            throw new InputException(source, line, $"'{key}' has more than the limit of {most:N0} items");
        }
    }
}
