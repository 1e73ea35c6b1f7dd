using System.Collections.Immutable;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sites;

internal enum Role
{
    Sensor,
    Relay,
}

/// <summary>A place where a device is, or is to be, installed.</summary>
internal sealed record Position(string Id, Point3 At)
{
    /// <summary>Which side of a wall it is on; null outside every room.</summary>
    public string? Room { get; init; }

    /// <summary>The id of its sensor type; null for the site's first.</summary>
    public string? Sensor { get; init; }

    public Role Role { get; init; }

    /// <summary>The device fitted here: by default the node with the position's id; null for none.</summary>
    public string? Node { get; init; } = Id;

    /// <summary>Charge left, in percent.</summary>
    public double Battery { get; init; } = 100;

    public bool Failed { get; init; }

    /// <summary>The device cannot be told to sleep, so a schedule keeps it on.</summary>
    public bool AlwaysOn { get; init; }

    /// <summary>The positions that forward its messages, nearest first; null when no route is recorded.</summary>
    public ImmutableArray<string>? Route { get; init; }
}
