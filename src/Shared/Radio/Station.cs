using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Radio;

/// <summary>One end of a radio link: a device, a place for one, or a gateway.</summary>
/// <param name="At">Where it is.</param>
/// <param name="Room">Which side of a wall it is on; null to infer it.</param>
/// <param name="Forwards">Whether it passes on the messages of others.</param>
internal readonly record struct Station(Point3 At, string? Room, bool Forwards);
