using FieldKit.Shared.Terrain;

namespace FieldKit.Shared.Sites;

/// <summary>Ground to cover, on which devices stand at <see cref="Height"/>.</summary>
internal sealed record SiteTerrain(HeightGrid Surface)
{
    public const string ZoneId = "terrain";

    public double Height { get; init; }

    public bool LineOfSight { get; init; }
}
