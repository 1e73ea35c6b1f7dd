using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Mounts;

/// <summary>A point at which the site's rules allow a new device.</summary>
/// <param name="At">In whole millimetres.</param>
/// <param name="Room">The side of the wall that it is on; null outside every room.</param>
/// <param name="Listed">Whether it is one of the site's point mounts.</param>
internal readonly record struct Place(Point3 At, Room? Room, bool Listed)
{
    /// <summary>What it lies on, and may slide along.</summary>
    public Surface? Surface { get; init; }

    public bool Equals(Place other) => At == other.At && ReferenceEquals(Room, other.Room);

    public override int GetHashCode() => At.GetHashCode();
}
