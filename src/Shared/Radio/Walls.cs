using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Radio;

/// <summary>Counts the walls and floors that the links of one station pass through.</summary>
internal sealed class Walls
{
    /// <summary>Metres by which a device on a surface is taken into its room, so that no link runs inside a wall.</summary>
    private const double Inset = 0.004;

    private const double Tolerance = 1e-6;

    private readonly (Prism Shape, Box Bounds)[] rooms;
    private readonly Prism[] openings;

    /// <summary>Keeps only what lies within <paramref name="range"/> of the station.</summary>
    public Walls(Site site, Station station, double range)
    {
        var reach = Box.Around(station.At).Grown(range + 4 * Inset);
        var near = site.Rooms.Where(room => room.Shape.Bounds.Touches(reach)).ToList();
        rooms = [.. near.Select(room => (room.Shape, room.Shape.Bounds.Grown(Tolerance)))];
        openings = [.. site.Openings.Where(opening => opening.Bounds.Touches(reach))];

        // Where one room's ceiling is the next one's floor, a device hangs from the ceiling.
        var home = near.Find(room => room.Id == station.Room)
            ?? near.Where(room => room.Shape.Contains(station.At, Inset / 2)).MinBy(room => room.Shape.Floor);
        From = home is null ? station.At : Inside(home.Shape, station.At);
    }

    private Point3 From { get; }

    /// <summary>
    /// Whether the link leaves a room other than by an opening at most so many times. A link must work both ways,
    /// so the worse direction counts.
    /// </summary>
    public bool AreAtMost(double most, Walls other)
    {
        var (outward, inward) = (0, 0);
        var extent = Box.Around(From, other.From);
        foreach (var (shape, bounds) in rooms)
        {
            if (bounds.Touches(extent))
            {
                Count(shape, other.From, ref outward, ref inward);
                if (Math.Max(outward, inward) > most)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static Point3 Inside(Prism room, Point3 at)
    {
        var margin = Math.Min(Inset, room.Height / 2);
        var onPlan = at.XY;
        foreach (var edge in room.Footprint.Edges.Where(edge => edge.DistanceTo(at.XY) < Inset))
        {
            onPlan += edge.Direction.Left * (Inset / edge.Length);
        }

        return onPlan.At(Math.Max(room.Floor + margin, Math.Min(at.Z, room.Ceiling - margin)));
    }

    private void Count(Prism room, Point3 to, ref int outward, ref int inward)
    {
        var cuts = new List<double> { 1 };
        var onPlan = new Segment(From.XY, to.XY);
        foreach (var edge in room.Footprint.Edges)
        {
            if (onPlan.Meets(edge) is { } share)
            {
                cuts.Add(share);
            }
        }

        if (to.Z != From.Z)
        {
            cuts.Add(Math.Clamp((room.Floor - From.Z) / (to.Z - From.Z), 0, 1));
            cuts.Add(Math.Clamp((room.Ceiling - From.Z) / (to.Z - From.Z), 0, 1));
        }

        cuts.Sort();
        var (start, wasInside) = (0.0, (bool?)null);
        foreach (var end in cuts)
        {
            if (end - start < 1e-9)
            {
                continue;
            }

            var inside = room.Contains(From.Toward(to, (start + end) / 2), Tolerance);
            if (wasInside == !inside && !IsOpen(From.Toward(to, start)))
            {
                outward += inside ? 0 : 1;
                inward += inside ? 1 : 0;
            }

            (start, wasInside) = (end, inside);
        }
    }

    private bool IsOpen(Point3 point) => openings.Any(opening => opening.Contains(point, Tolerance));
}
