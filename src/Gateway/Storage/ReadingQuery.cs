namespace FieldKit.Gateway.Storage;

/// <summary>Which readings are wanted. With neither a position nor a node, it is everybody's.</summary>
internal sealed record ReadingQuery
{
    /// <summary>A larger <see cref="Limit"/> is cut to this, which bounds the memory of one answer.</summary>
    public const int MostRows = 100_000;

    /// <summary>The seconds that one summary may span.</summary>
    public const double ShortestStep = 0.001, LongestStep = 366 * 86_400;

    public string? Position { get; init; }

    public string? Node { get; init; }

    /// <summary>Inclusive.</summary>
    public DateTimeOffset From { get; init; } = DateTimeOffset.MinValue;

    /// <summary>Exclusive.</summary>
    public DateTimeOffset To { get; init; } = DateTimeOffset.MaxValue;

    /// <summary>How many rows at exactly <see cref="From"/> the pages before have given.</summary>
    public int Skip { get; init; }

    public int Limit { get; init; } = 1_000;
}

/// <summary>Rows, oldest first, and the query for those that follow, or null at the end.</summary>
internal sealed record ReadingPage<TRow>(IReadOnlyList<TRow> Rows, ReadingQuery? Next);

/// <summary>The readings of one position, or of one unfitted node, during one step.</summary>
/// <param name="Time">The start of the step, a whole number of steps since 1970.</param>
/// <param name="Position">Null for an unfitted node.</param>
/// <param name="Node">Null for a position, whose node may have been changed.</param>
/// <param name="Count">Readings, with or without a temperature.</param>
internal sealed record ReadingSummary(DateTimeOffset Time, string? Position, string? Node, long Count)
{
    /// <summary>The mean of the plausible temperatures, °C.</summary>
    public double? Temperature { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Whether any reading showed presence; null when none spoke of it.</summary>
    public bool? Occupied { get; init; }

    /// <summary>The lowest level, percent.</summary>
    public double? Battery { get; init; }
}
