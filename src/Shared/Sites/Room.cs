using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sites;

internal sealed record Room(string Id, Prism Shape)
{
    public string? Name { get; init; }

    public string? Level { get; init; }

    /// <summary>Overrides the site's k; at 0 the room may hold sensors but needs none.</summary>
    public int? K { get; init; }

    public bool Critical { get; init; }
}
