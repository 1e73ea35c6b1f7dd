using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>A tally for each step of time and each position, or each node where there is no position.</summary>
internal sealed class StepTallies
{
    private static readonly long Earliest = DateTimeOffset.MinValue.ToUnixTimeMilliseconds();
    private static readonly long Latest = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private readonly Dictionary<(long Start, string? Position, string? Node), Tally> _tallies = [];

    // Milliseconds since 1970.
    private readonly long _step, _from;
    private long _to;
    private int _afterTrim;

    public StepTallies(TimeSpan step, DateTimeOffset from, DateTimeOffset to)
    {
        _step = Math.Max(1, (long)step.TotalMilliseconds);
        _from = StartOf(from.ToUnixTimeMilliseconds());
        _to = Math.Min(Latest, StartOf(to.ToUnixTimeMilliseconds() - 1) + _step);
        To = DateTimeOffset.FromUnixTimeMilliseconds(_to);
    }

    public DateTimeOffset From => DateTimeOffset.FromUnixTimeMilliseconds(_from);

    public DateTimeOffset To { get; }

    /// <summary>Null for a time that is not wanted.</summary>
    public Tally? At(DateTimeOffset time, PackKey key) =>
        At((StartOf(time.ToUnixTimeMilliseconds()), key.Position, key.Position is null ? key.Node : null));

    public void Add(StepTallies others, int needed)
    {
        foreach (var (key, tally) in others._tallies)
        {
            At(key)?.Add(tally);
        }

        Trim(needed);
    }

    /// <summary>Forgets the steps that come after the first rows, once they are many.</summary>
    public void Trim(int needed)
    {
        if (_tallies.Count > 2 * needed && _tallies.Count > 2 * _afterTrim)
        {
            _to = _tallies.Keys.Select(key => key.Start).Order().ElementAt(needed - 1) + _step;
            _tallies.Keys.Where(key => key.Start >= _to).ToList().ForEach(key => _tallies.Remove(key));
            _afterTrim = _tallies.Count;
        }
    }

    /// <summary>Whether that many rows have ended before the hour starts.</summary>
    public bool IsComplete(int needed, long hour) =>
        _tallies.Count >= needed && _tallies.Keys.Count(key => key.Start + _step <= hour * PackKey.HourMilliseconds) >= needed;

    public List<ReadingSummary> Rows() =>
    [
        .. _tallies.OrderBy(row => row.Key.Start)
            .ThenBy(row => row.Key.Position, StringComparer.Ordinal)
            .ThenBy(row => row.Key.Node, StringComparer.Ordinal)
            .Select(row => row.Value.ToSummary(
                DateTimeOffset.FromUnixTimeMilliseconds(row.Key.Start), row.Key.Position, row.Key.Node)),
    ];

    private long StartOf(long time) => Math.Max(Earliest, time - (((time % _step) + _step) % _step));

    private Tally? At((long Start, string? Position, string? Node) key)
    {
        if (key.Start < _from || key.Start >= _to)
        {
            return null;
        }

        if (!_tallies.TryGetValue(key, out var tally))
        {
            _tallies[key] = tally = new Tally();
        }

        return tally;
    }
}
