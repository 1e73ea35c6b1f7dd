using FieldKit.Shared.Coverage;
using FieldKit.Shared.Drawing;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Terrain;

namespace FieldKit.Planner.Reporting.Maps;

/// <summary>
/// Shades a room or the terrain by the fewest sensors over each spot. It samples, so it only illustrates:
/// the crosses and the verdicts come from the proof.
/// </summary>
internal sealed class DepthShading(ZoneSurvey survey, HeightGrid? ground, Sheet sheet)
{
    private const double SampleUnits = 5;

    /// <summary>Samples keep this many metres from walls, floors and ceilings, where sight is a matter of rounding.</summary>
    private const double Inset = 0.002;

    private readonly Zone zone = survey.Zone;
    private readonly BoxTree reaches = new(survey.Watchers.Count, index => survey.Watchers[index].Reach);

    /// <summary>The class of each shade, from the worst to the best, and its meaning.</summary>
    public static IReadOnlyList<(string Class, string Meaning)> Shades { get; } =
        [("none", "No sensor"), ("short", "Below k"), ("k0", "k sensors"), ("k1", "k + 1"), ("k2", "k + 2 or more")];

    /// <param name="id">Names its clipping path; unique in the document.</param>
    public Markup Draw(string id)
    {
        var depths = new Contours(zone.Bounds, SampleUnits / sheet.Scale, DepthAt);
        int[] least = [0, 1, zone.K, zone.K + 1, zone.K + 2];
        var bands = new Markup();
        for (var shade = 0; shade < least.Length; shade++)
        {
            // A band that the proof shows to be covered all over by the next one would only blur its edges.
            if (shade == least.Length - 1 || least[shade + 1] > Math.Max(least[shade], survey.Coverage.Depth))
            {
                bands.Add($"""<path class="{Shades[shade].Class}" d="{sheet.Path(depths.AtLeast(least[shade]))}"/>""");
            }
        }

        return zone.Room is null ? bands : Markup.Of($"""
            <clipPath id="{id}"><path clip-rule="evenodd" d="{sheet.Path(zone.Room.Shape.Footprint)}"/></clipPath>
            <g clip-path="url(#{id})">{bands}</g>
            """);
    }

    private double DepthAt(Point2 spot)
    {
        if (zone.Room is not { Shape: var room })
        {
            return ground?.HeightAt(spot) is { } height ? CountOver(spot.At(height)) : double.NaN;
        }

        // Beyond a wall the depth just inside it goes on, so that the clipped shade reaches the wall.
        if (!room.Footprint.Contains(spot, -Inset))
        {
            var wall = room.Footprint.NearestEdge(spot);
            var margin = Math.Min(0.5, Inset / wall.Length);
            var along = Math.Clamp((spot - wall.From).Dot(wall.Direction) / (wall.Length * wall.Length), margin, 1 - margin);
            spot = wall.At(along) + wall.Direction.Left * (Inset / wall.Length);
        }

        var lift = Math.Min(Inset, room.Height / 2);
        Point3[] column = [spot.At(room.Floor + lift), spot.At(room.Ceiling - lift)];
        return column.Where(zone.Contains).Select(CountOver).DefaultIfEmpty(Math.Max(zone.K, survey.Coverage.Depth)).Min();
    }

    private int CountOver(Point3 point) => reaches.Touching(new Box(point, point))
        .Where(index => survey.Watchers[index].Covers(zone, point))
        .Take(zone.K + 2)
        .Count();
}
