using FieldKit.Shared.Sites;
using NetTopologySuite.Geometries;

namespace FieldKit.Planner.Importing;

/// <summary>What a reader found in a file, in metres.</summary>
internal sealed record FloorPlan(IReadOnlyList<DraftRoom> Rooms)
{
    /// <summary>Walls that stand inside a room of the ground level.</summary>
    public IReadOnlyList<Polygon> Partitions { get; init; } = [];

    public SiteOrigin? Origin { get; init; }
}
