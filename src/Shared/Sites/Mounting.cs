namespace FieldKit.Shared.Sites;

[Flags]
internal enum Surfaces
{
    None = 0,
    Ceiling = 1,
    Walls = 2,
    Anywhere = 4,
}

/// <summary>Where in a room a new device may go.</summary>
internal sealed record Mounting
{
    public Surfaces Surfaces { get; init; } = Surfaces.Ceiling;

    /// <summary>The lattice to keep to, from each room's low corner; null allows any point.</summary>
    public double? Step { get; init; }

    /// <summary>Of wall positions above the floor.</summary>
    public double MinHeight { get; init; }

    /// <summary>Of ceiling positions from walls.</summary>
    public double Clearance { get; init; }

    /// <summary>Between new devices, unless they are in different rooms or on listed points.</summary>
    public double Separation { get; init; } = 0.5;
}
