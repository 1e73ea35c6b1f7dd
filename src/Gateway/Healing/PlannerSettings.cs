namespace FieldKit.Gateway.Healing;

/// <summary>How the planner is run as a child process.</summary>
internal sealed record PlannerSettings
{
    /// <summary>The <c>fieldkit</c> program; null looks beside the gateway and then on the PATH.</summary>
    public string? Path { get; init; }

    /// <summary>After this long one run is ended.</summary>
    public double Seconds { get; init; } = 120;

    /// <summary>A run that holds more memory is ended.</summary>
    public int Megabytes { get; init; } = 512;
}
