using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Coverage;

/// <summary>A place that is not proven to have enough sensors.</summary>
/// <param name="Zone">Where it is.</param>
/// <param name="At">A point in it.</param>
/// <param name="Depth">The sensors proven to cover that point.</param>
/// <param name="Needs">The sensors asked for.</param>
/// <param name="Cell">What must be covered to mend it: the point, or a cell that stayed undecided.</param>
internal sealed record Hole(Zone Zone, Point3 At, int Depth, int Needs, Cell Cell)
{
    /// <summary>The piece of the zone in which it was found.</summary>
    public Box Around { get; init; }
}
