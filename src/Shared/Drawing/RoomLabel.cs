using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Drawing;

/// <summary>Where a room's name fits. <paramref name="Size"/> is the height of its letters in metres.</summary>
internal readonly record struct RoomLabel(Point2 At, double Size, bool Upright)
{
    private const int Trials = 9;

    /// <summary>The width of an average letter, in heights.</summary>
    private const double LetterWidth = 0.62;

    /// <summary>Of the name and the line under it, in heights.</summary>
    private const double HalfHeight = 1.1;

    /// <summary>The place that takes the largest letters, up to a limit; of equals, the most central.</summary>
    public static RoomLabel Fit(Footprint room, int letters, double largest, IReadOnlyList<Point2> symbols, double symbolRadius)
    {
        var centre = (room.Low + room.High) * 0.5;
        var (best, bestScore) = (new RoomLabel(centre, 0, false), 0.0);
        var halfLength = (letters + 1) * LetterWidth / 2;
        foreach (var at in TrialPoints(room).Where(point => room.Contains(point)).OrderBy(centre.DistanceTo))
        {
            foreach (var along in (Point2[])[new(1, 0), new(0, 1)])
            {
                var size = Math.Min(largest, Math.Min(Reach(room, at, along) / halfLength, room.DistanceToEdge(at) / HalfHeight));
                foreach (var symbol in symbols)
                {
                    var beside = (Math.Abs((symbol - at).Dot(along)) - symbolRadius) / halfLength;
                    var above = (Math.Abs((symbol - at).Cross(along)) - symbolRadius) / HalfHeight;
                    size = Math.Min(size, Math.Max(beside, above));
                }

                // Text that must be read sideways has to be clearly larger to be worth it, and is not once both are readable.
                var upright = along.X == 0;
                var score = upright ? 0.7 * Math.Min(size, largest / 2) : size;
                if (score > 1.02 * bestScore)
                {
                    (best, bestScore) = (new RoomLabel(at, size, upright), score);
                }
            }
        }

        return best;
    }

    private static IEnumerable<Point2> TrialPoints(Footprint room) =>
        from row in Enumerable.Range(1, Trials)
        from column in Enumerable.Range(1, Trials)
        let size = room.High - room.Low
        select new Point2(room.Low.X + size.X * column / (Trials + 1), room.High.Y - size.Y * row / (Trials + 1));

    /// <summary>How far the nearer wall is, looking both ways along a direction.</summary>
    private static double Reach(Footprint room, Point2 from, Point2 along)
    {
        var far = (room.High - room.Low).Length;
        var line = new Segment(from - along * far, from + along * far);
        return room.Edges.Min(edge => line.Meets(edge) is { } share ? Math.Abs(2 * share - 1) * far : far);
    }
}
