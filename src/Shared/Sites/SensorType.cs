namespace FieldKit.Shared.Sites;

internal enum RangeShape
{
    Sphere,

    /// <summary>Range is measured on the floor plan, as fire codes do.</summary>
    Cylinder,
}

internal sealed record SensorType(string Id, double Range)
{
    public RangeShape Shape { get; init; }

    public bool ThroughWalls { get; init; }

    public double Cost { get; init; } = 1;

    /// <summary>Hours awake on a full battery; null on mains power.</summary>
    public double? BatteryHours { get; init; }
}
