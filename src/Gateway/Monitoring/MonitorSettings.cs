using FieldKit.Gateway.Heat;

namespace FieldKit.Gateway.Monitoring;

/// <summary>The monitor's timing and limits. Times are in seconds.</summary>
internal sealed record MonitorSettings
{
    /// <summary>How often an awake node reports.</summary>
    public double Report { get; init; } = 10;

    /// <summary>Silence after which an awake node is lost; a slower node gets a deadline of its own.</summary>
    public double LostAfter { get; init; } = 35;

    /// <summary>How long a sleeper sleeps before it asks again.</summary>
    public double CheckIn { get; init; } = 60;

    /// <summary>The longest that any reading counts, however slow its node.</summary>
    public double FreshFor { get; init; } = 300;

    /// <summary>Follow a relaxed schedule even where it leaves a zone below k.</summary>
    public bool AllowGaps { get; init; }

    /// <summary>Unfitted nodes that are remembered; past it the one that has been silent longest is forgotten.</summary>
    public int UnfittedNodes { get; init; } = 20_000;

    public HeatSettings Heat { get; init; } = new();
}
