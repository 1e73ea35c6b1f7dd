using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;

namespace FieldKit.Shared.Coverage;

/// <summary>A part of a straight line within one zone, or outside all of them, and the least depth proven on it.</summary>
internal sealed record Stretch(Point3 From, Point3 To, Zone? Zone, int Depth)
{
    /// <summary>The most pieces into which a line is cut to follow the terrain.</summary>
    private const int MostGroundPieces = 4096;

    /// <summary>A point at which the depth is least.</summary>
    public Point3 Worst { get; init; }

    public static List<Stretch> Along(Scene scene, IReadOnlyCollection<Watcher> watchers, Point3 from, Point3 to)
    {
        var length = from.DistanceTo(to);
        double[] cuts = [0, .. Cuts(scene, from, to).Where(share => share is > 0 and < 1).Order(), 1];
        var stretches = new List<Stretch>();
        for (var i = 1; i < cuts.Length; i++)
        {
            // Two rooms that touch cut the line at the same place, up to rounding.
            if ((cuts[i] - cuts[i - 1]) * length < Cell.OnPlane && length > cuts.Length * Cell.OnPlane)
            {
                continue;
            }

            var (start, end) = (from.Toward(to, cuts[i - 1]), i == cuts.Length - 1 ? to : from.Toward(to, cuts[i]));
            var zones = scene
                .ZonesAt(start.Toward(end, 0.5))
                .FindAll(zone => zone.Room is not null || (zone.Contains(start) && zone.Contains(end)));
            if (zones.Count == 0)
            {
                Append(stretches, new Stretch(start, end, null, 0) { Worst = start.Toward(end, 0.5) });
            }

            zones.ForEach(zone => Append(stretches, Within(zone, watchers, start, end)));
        }

        return stretches;
    }

    private static Stretch Within(Zone zone, IReadOnlyCollection<Watcher> watchers, Point3 start, Point3 end)
    {
        var line = start == end ? Cell.At(start) : new Cell([start, end]);
        var near = watchers.Where(watcher => watcher.Reaches(line.Bounds)).ToList();
        var depth = Proof.Depth(zone, near, line);
        var worst = HoleSearch.Run(zone, near, depth + 1, most: 1, line);
        return new Stretch(start, end, zone, depth) { Worst = worst.Count > 0 ? worst[0].At : line.Centre };
    }

    private static void Append(List<Stretch> stretches, Stretch next)
    {
        if (stretches.Count > 0 && stretches[^1] is var last && last.Zone == next.Zone && last.Depth == next.Depth)
        {
            stretches[^1] = last with { To = next.To };
        }
        else
        {
            stretches.Add(next);
        }
    }

    /// <summary>The shares of the way at which the line may enter or leave a zone.</summary>
    private static IEnumerable<double> Cuts(Scene scene, Point3 from, Point3 to)
    {
        var box = Box.Around(from, to).Grown(Eye.Lift);
        var line = new Segment(from.XY, to.XY);
        var rooms = scene.ZonesNear(box).Select(zone => zone.Room?.Shape).OfType<Prism>();
        foreach (var shape in rooms.Concat(scene.Surroundings.ObstaclesNear(box)))
        {
            yield return (shape.Floor - from.Z) / (to.Z - from.Z);
            yield return (shape.Ceiling - from.Z) / (to.Z - from.Z);
            foreach (var edge in shape.Footprint.Edges)
            {
                yield return line.Meets(edge) ?? 0;
            }
        }

        if (scene.Site.Terrain?.Surface.Spacing is { } spacing)
        {
            var pieces = (int)Math.Min(MostGroundPieces, Math.Ceiling(4 * line.Length / Math.Min(spacing.X, spacing.Y)));
            for (var piece = 1; piece < pieces; piece++)
            {
                yield return (double)piece / pieces;
            }
        }
    }
}
