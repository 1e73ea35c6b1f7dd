namespace FieldKit.Planner.Papers;

/// <summary>The parameters of the papers' methods.</summary>
internal sealed record PaperSettings
{
    public const int DefaultShifts = 2;

    /// <summary>Metres between sample points; null for a fifth of the shortest range, or more on a large site.</summary>
    public double? Grid { get; init; }

    /// <summary>
    /// Whether a sensor counts for a sample only within its range less half the diagonal of the sample's cell.
    /// </summary>
    public bool Shrink { get; init; }

    /// <summary>The l of the shifting schemes.</summary>
    public int? Shifts { get; init; }

    /// <summary>Where Andersen's grid starts, from a room's low corner, as a share of its spacing.</summary>
    public double GridOffset { get; init; }

    /// <summary>The first option that was given, which only a paper's method can honour; null if none was.</summary>
    public string? FirstGiven => Grid is not null ? "--grid" : Shrink ? "--guarantee" : Shifts is not null ? "--shifts" : null;
}
