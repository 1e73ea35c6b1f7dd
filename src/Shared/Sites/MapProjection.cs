using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sites;

/// <summary>
/// Longitude and latitude to metres east and north of an origin, and back, with the WGS 84 radii of curvature there.
/// At middle latitudes the scale is off by under 0.02% for each kilometre north or south.
/// </summary>
internal sealed class MapProjection
{
    private const double EquatorRadius = 6_378_137;
    private const double EccentricitySquared = 0.006_694_379_990_14;

    private readonly Point2 origin;

    public MapProjection(Point2 originLonLat)
    {
        origin = originLonLat;
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(origin.Y));
        var squash = 1 - EccentricitySquared * sine * sine;
        var acrossMeridian = EquatorRadius / Math.Sqrt(squash);
        var alongMeridian = acrossMeridian * (1 - EccentricitySquared) / squash;
        MetresPerDegree = new Point2(acrossMeridian * cosine, alongMeridian) * (Math.PI / 180);
    }

    /// <summary>Of longitude (X) and latitude (Y).</summary>
    public Point2 MetresPerDegree { get; }

    public Point2 ToMetres(Point2 lonLat) =>
        new(Math.IEEERemainder(lonLat.X - origin.X, 360) * MetresPerDegree.X, (lonLat.Y - origin.Y) * MetresPerDegree.Y);

    public Point2 ToLonLat(Point2 metres) =>
        new(Math.IEEERemainder(origin.X + metres.X / MetresPerDegree.X, 360), origin.Y + metres.Y / MetresPerDegree.Y);
}
