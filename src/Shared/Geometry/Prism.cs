namespace FieldKit.Shared.Geometry;

/// <summary>A footprint between two heights: the shape of a room, opening, obstacle or keep-out.</summary>
internal sealed record Prism(Footprint Footprint, double Floor, double Ceiling)
{
    public double Height => Ceiling - Floor;

    public bool IsFlat => Ceiling == Floor;

    public Box Bounds => new(Footprint.Low.At(Floor), Footprint.High.At(Ceiling));

    /// <summary>A positive margin grows the prism, a negative one shrinks it. At zero the boundary is inside.</summary>
    public bool Contains(Point3 point, double margin = 0) =>
        point.Z >= Floor - margin && point.Z <= Ceiling + margin && Footprint.Contains(point.XY, margin);
}
