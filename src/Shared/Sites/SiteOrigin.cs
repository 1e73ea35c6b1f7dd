using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sites;

/// <summary>Ties the site's (0, 0) to its source, so that exports lie over the original.</summary>
internal sealed record SiteOrigin
{
    /// <summary>Longitude (X) and latitude (Y) in degrees, WGS 84.</summary>
    public Point2? LonLat { get; init; }

    /// <summary>In the drawing's own coordinates and unit.</summary>
    public Point2? Drawing { get; init; }

    public double MetresPerDrawingUnit { get; init; } = 1;
}
