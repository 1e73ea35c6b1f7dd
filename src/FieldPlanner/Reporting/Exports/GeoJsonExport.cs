using System.Text.Json;
using FieldKit.Shared.Drawing;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Position = FieldKit.Shared.Sites.Position;

namespace FieldKit.Planner.Reporting.Exports;

/// <summary>
/// Zones, positions, holes, gateways and radio links as features, told apart by the property <c>kind</c>.
/// Coordinates are longitude and latitude if the site says where on Earth it is, and otherwise its own metres.
/// </summary>
internal sealed class GeoJsonExport(PlanSurvey survey)
{
    private static readonly JsonSerializerOptions Options = new() { Converters = { new GeoJsonConverterFactory() } };

    private readonly MapProjection? projection = survey.Site.Origin?.LonLat is { } origin ? new MapProjection(origin) : null;

    public static string Write(PlanSurvey survey) =>
        JsonSerializer.Serialize(new GeoJsonExport(survey).Features(), Options) + "\n";

    private static Feature FeatureOf(Geometry geometry, string kind, Level level, Dictionary<string, object?> properties) =>
        new(geometry, new AttributesTable(properties.Prepend(new("level", level.Name)).Prepend(new("kind", kind))));

    private FeatureCollection Features()
    {
        var features = new FeatureCollection();
        foreach (var level in survey.Levels)
        {
            var here = level.Positions.Select(position => position.Id).ToHashSet();
            IEnumerable<Feature> found =
            [
                .. survey.ZonesOn(level).Select(zone => ZoneFeature(zone, level)),
                .. level.Positions.Select(position => PositionFeature(position, level)),
                .. level.Gateways.Select(at => FeatureOf(PointAt(at), "gateway", level, new() { ["z"] = at.Z })),
                .. survey.HolesOn(level).Select(hole => FeatureOf(PointAt(hole.At), "hole", level, new()
                {
                    ["zone"] = hole.Zone.Id, ["z"] = Math.Round(hole.At.Z, 3), ["depth"] = hole.Depth, ["needs"] = hole.Needs,
                })),
                .. survey.Links.Where(link => here.Contains(link.From.Id)).Select(link => FeatureOf(
                    new LineString([Locate(link.From.At.XY), Locate(link.To.XY)]), "link", level,
                    new() { ["from"] = link.From.Id, ["to"] = link.Next?.Id })),
            ];
            found.ToList().ForEach(features.Add);
        }

        return features;
    }

    private Feature PositionFeature(Position position, Level level) => FeatureOf(PointAt(position.At), "position", level, new()
    {
        ["id"] = position.Id,
        ["room"] = position.Room,
        ["role"] = position.Role == Role.Relay ? "relay" : "sensor",
        ["sensor"] = position.Role == Role.Relay ? null : survey.DeviceOf(position),
        ["node"] = position.Node,
        ["failed"] = position.Failed,
        ["z"] = position.At.Z,
    });

    private Feature ZoneFeature(ZoneSurvey zone, Level level) => FeatureOf(ShapeOf(zone), "zone", level, new()
    {
        ["id"] = zone.Zone.Id,
        ["name"] = zone.Name,
        ["k"] = zone.Zone.K,
        ["depth"] = zone.Coverage.Depth,
        ["covered"] = zone.Coverage.Covered,
        ["proven"] = zone.IsProven,
    });

    private Geometry ShapeOf(ZoneSurvey zone)
    {
        if (zone.Zone.Room is { Shape.Footprint: var footprint })
        {
            return new Polygon(Ring(footprint.Outline), [.. footprint.Holes.Select(hole => Ring(hole))]);
        }

        // From above, a target is a point, a line or a polygon. The terrain is given by the hull of its ground.
        var ground = survey.Site.Terrain?.Surface;
        var corners = zone.Zone.Target?.Corners ?? ground!.Squares().SelectMany(square =>
            ground.Triangle(square.Column, square.Row, northWest: true).Append(ground.Centre(square.Column + 1, square.Row)));
        return new MultiPoint([.. corners.Distinct().Select(PointAt)]).ConvexHull();
    }

    private LinearRing Ring(IReadOnlyList<Point2> corners) => new([.. corners.Append(corners[0]).Select(Locate)]);

    private Point PointAt(Point3 at) => new(Locate(at.XY));

    /// <summary>Nine decimals of a degree are a tenth of a millimetre.</summary>
    private Coordinate Locate(Point2 metres)
    {
        var (x, y) = projection?.ToLonLat(metres) ?? metres;
        return new Coordinate(Math.Round(x, 9), Math.Round(y, 9));
    }
}
