using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Importing.GeoJson;

/// <summary>How a GeoJSON file's coordinates become the site's metres.</summary>
internal sealed record MapPlacement(Func<Point2, Point2> ToMetres, SiteOrigin Origin, LengthUnit Unit)
{
    /// <summary>In degrees, about 10 km: one flat plan is true to a part in a thousand over it.</summary>
    private const double WidestSite = 0.1;

    public static MapPlacement For(IReadOnlyList<Feature> rooms, string system, ImportRequest request)
    {
        Point2[] corners =
            [.. rooms.SelectMany(room => room.Polygons).SelectMany(rings => rings[0]).DefaultIfEmpty(new Point2(0, 0))];
        if (system.EndsWith("3857", StringComparison.Ordinal) || system.EndsWith("900913", StringComparison.Ordinal))
        {
            var inner = OnGlobe(Array.ConvertAll(corners, FromWebMercator), request);
            return inner with { ToMetres = corner => inner.ToMetres(FromWebMercator(corner)) };
        }

        // As degrees, a room drawn in metres near (0, 0) would be hundreds of kilometres wide.
        var check = UnitCheck.Of(corners, rooms.Select(room => room.Shape(corner => corner).Area));
        var fitsTheGlobe = Array.TrueForAll(corners, corner => Math.Abs(corner.X) <= 180 && Math.Abs(corner.Y) < 89.9);
        if (fitsTheGlobe && !(check.RoomSide > WidestSite))
        {
            if (request.Unit is not null)
            {
                request.Notes.Say(NoteKind.Skipped, "--units, since the coordinates are longitude and latitude");
            }

            return OnGlobe(corners, request);
        }

        var unit = check.Choose(request, LengthUnit.Metre, declaredByDefault: true);
        var drawing = DrawingPlacement.For(corners, unit.Metres, request.Notes);
        return new MapPlacement(drawing.ToMetres, drawing.Origin, unit);
    }

    private static MapPlacement OnGlobe(Point2[] corners, ImportRequest request)
    {
        // Measured from one corner, so that a site across the date line holds together.
        var east = Array.ConvertAll(corners, corner => Math.IEEERemainder(corner.X - corners[0].X, 360));
        var (south, north) = (corners.Min(corner => corner.Y), corners.Max(corner => corner.Y));
        var width = (east.Max() - east.Min()) * Math.Cos(double.DegreesToRadians(south));
        if (!(north - south <= WidestSite && width <= WidestSite && Math.Abs(south) < 89.9))
        {
            throw request.Refusal("its rooms lie more than 10 km apart; remove the stray ones, or import one site at a time");
        }

        var origin = new Point2(Math.Round(corners[0].X + east.Min(), 8), Math.Round(south, 8));
        request.Notes.Say(NoteKind.Took, $"longitude and latitude as metres east and north of {origin.X}, {origin.Y}");
        return new MapPlacement(new MapProjection(origin).ToMetres, new SiteOrigin { LonLat = origin }, LengthUnit.Metre);
    }

    private static Point2 FromWebMercator(Point2 point)
    {
        const double Radius = 6_378_137;
        return new Point2(point.X / Radius, Math.Atan(Math.Sinh(point.Y / Radius))) * (180 / Math.PI);
    }
}
