namespace FieldKit.Gateway.Heat;

/// <summary>The thresholds of the heat rules, in °C.</summary>
internal sealed record HeatSettings
{
    public double Hot { get; init; } = 57;

    /// <summary>A rise of this much within a minute is fast.</summary>
    public double FastRise { get; init; } = 8.3;

    public double ImpossibleBelow { get; init; } = -60;

    public double ImpossibleAbove { get; init; } = 1000;
}
