namespace FieldKit.Gateway.Monitoring.Views;

/// <summary>From best to worst.</summary>
internal enum CoverageState
{
    Ok,
    Degraded,
    Blind,
}

/// <summary>From best to worst.</summary>
internal enum HeatLevel
{
    Normal,
    Unknown,
    Warning,
    Alarm,
}

/// <summary>A zone as the API gives it.</summary>
internal sealed record ZoneView(string Id, int K)
{
    /// <summary>The fewest awake sensors over any of its points.</summary>
    public int Depth { get; init; }

    /// <summary>Its share with at least k.</summary>
    public double Covered { get; init; }

    /// <summary>Its share with at least 1.</summary>
    public double Watched { get; init; }

    public CoverageState State { get; init; } = CoverageState.Blind;

    public HeatLevel Heat { get; init; } = HeatLevel.Unknown;

    /// <summary>The hottest awake sensor's.</summary>
    public double? Temperature { get; init; }

    public bool? Occupied { get; init; }

    /// <summary>The longest that a dead sensor there could go on counting; null while none counts.</summary>
    public double? DetectWithinS { get; init; }

    /// <summary>All its heat comes from a walk test.</summary>
    public bool Test { get; init; }

    /// <summary>It is in alarm, and that has been acknowledged.</summary>
    public bool Acknowledged { get; init; }
}
