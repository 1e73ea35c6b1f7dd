using System.Collections.Immutable;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sites;

internal sealed record RadioRules(double Range)
{
    /// <summary>Range lost each time a link leaves a room other than by an opening.</summary>
    public double WallLoss { get; init; }

    /// <summary>Each device must reach one; with none, the devices must reach each other.</summary>
    public ImmutableArray<Point3> Gateways { get; init; } = [];

    /// <summary>Whether sensors forward messages as relays do.</summary>
    public bool Mesh { get; init; } = true;

    public double RelayCost { get; init; } = 1;
}
