using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Coverage;

/// <summary>
/// Decides a tiny cell around a point at which several ranges end together, as they often do on a lattice. With sight
/// settled, halving needs no geometry but boxes, and can go on until the slack granted to a range holds a whole box.
/// </summary>
internal static class Tangency
{
    private const int MostBoxes = 3_000;

    public static bool IsCovered(Box box, ReadOnlySpan<Candidate> candidates, int need)
    {
        var pending = new Stack<Box>([box]);
        for (var visited = 0; pending.TryPop(out var next); visited++)
        {
            var (whole, partly) = (0, 0);
            foreach (var (watcher, _, inSight) in candidates)
            {
                whole += inSight && watcher.Power(next.Farthest(watcher.At)) <= 0 ? 1 : 0;
                partly += inSight && watcher.Reaches(next) ? 1 : 0;
            }

            if (whole >= need)
            {
                continue;
            }

            if (partly < need || visited > MostBoxes)
            {
                return false;
            }

            var (axis, middle) = (next.LongestAxis, next.Centre);
            pending.Push(next with { Low = With(next.Low, axis, middle) });
            pending.Push(next with { High = With(next.High, axis, middle) });
        }

        return true;
    }

    private static Point3 With(Point3 point, int axis, Point3 from) =>
        new(axis == 0 ? from.X : point.X, axis == 1 ? from.Y : point.Y, axis == 2 ? from.Z : point.Z);
}
