using FieldKit.Shared.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>
/// Finds the gaps in walls drawn with one line or two, by carrying each wall straight on from its end. All in metres.
/// </summary>
internal sealed class WallGaps
{
    /// <summary>From the end of a wall to the side of another.</summary>
    public const double WidestDoor = 1.3;

    /// <summary>Between two ends in line with each other: a double door or a window.</summary>
    public const double WidestDoubleDoor = 2.5;

    public const double ThickestWall = 0.6;

    /// <summary>Wider gaps are open space, and not worth a mention.</summary>
    private const double WidestReported = 8;

    /// <summary>Pairs of lines near each other. Each may cross, and the work grows with the crossings.</summary>
    private const int MostNeighbours = 4_000_000;

    /// <summary>Lines this near were meant to meet.</summary>
    private const double Slip = 0.02;

    private readonly STRtree<Segment> walls = new();
    private readonly STRtree<WallEnd> ends = new();

    public WallGaps(List<Segment> segments, ImportRequest request)
    {
        segments.ForEach(segment => walls.Insert(Around(segment, 0), segment));
        var neighbours = 0L;
        if (segments.Exists(segment => (neighbours += walls.Query(Around(segment, ThickestWall)).Count) > MostNeighbours))
        {
            throw request.Refusal("its lines are too dense to be walls; leave out layers with hatching, and check --units");
        }

        var allEnds = segments.SelectMany(segment => (Segment[])[segment, new(segment.To, segment.From)])
            .SelectMany(EndAt).ToList();
        allEnds.ForEach(end => ends.Insert(new Envelope(end.At.ToCoordinate()), end));
        allEnds.ForEach(CarryOn);
    }

    /// <summary>Short lines that join what was meant to meet.</summary>
    public List<Segment> Joins { get; } = [];

    /// <summary>Lines across doors and windows.</summary>
    public List<Segment> Closed { get; } = [];

    /// <summary>Lines across gaps that are too wide to close.</summary>
    public List<Segment> Open { get; } = [];

    private static Envelope Around(Segment segment, double margin)
    {
        var envelope = new Envelope(segment.From.ToCoordinate(), segment.To.ToCoordinate());
        envelope.ExpandBy(margin);
        return envelope;
    }

    private static Point2 Heading(Segment segment) => segment.Direction * (1 / segment.Length);

    private List<Segment> Touching(Point2 point, Segment own) =>
    [
        .. walls.Query(Around(new(point, point), Slip))
            .Where(other => other != own && other != new Segment(own.To, own.From) && other.DistanceTo(point) <= Slip),
    ];

    /// <summary>
    /// The end of a wall at the segment's far end: if nothing but a copy touches it, or a short line across to the other
    /// face.
    /// </summary>
    private IEnumerable<WallEnd> EndAt(Segment segment)
    {
        var (at, heading, touching) = (segment.To, Heading(segment), Touching(segment.To, segment));
        if (touching.Count > 0 && touching.MinBy(other => other.DistanceTo(at)).Nearest(at) is var nearest
            && touching.TrueForAll(other => other.DistanceTo(at) > 1e-9))
        {
            Joins.Add(new Segment(at, nearest + (nearest - at) * (0.002 / nearest.DistanceTo(at))));
        }

        var goesOn = touching.Exists(other => other.DistanceTo(at + heading * (3 * Slip)) < Slip);
        var isFree = touching.TrueForAll(
            other => Math.Abs(Heading(other).Cross(heading)) < 0.01 && other.DistanceTo(at - heading * (2 * Slip)) < Slip);
        if (!goesOn && (isFree || touching.Exists(other => IsCap(other, at, heading))))
        {
            yield return new WallEnd(at, heading);
        }
    }

    private bool IsCap(Segment cap, Point2 at, Point2 heading)
    {
        var (near, far) = cap.From.DistanceTo(at) < cap.To.DistanceTo(at) ? (cap.From, cap.To) : (cap.To, cap.From);
        if (cap.Length is > ThickestWall or < 2 * Slip || near.DistanceTo(at) > Slip || Math.Abs(Heading(cap).Dot(heading)) > 0.2)
        {
            return false;
        }

        // The other face runs back from the cap too, or passes it where the door stands at a corner.
        return Touching(far, cap).Exists(face => face.DistanceTo(far - heading * (2 * Slip)) < Slip / 2);
    }

    private void CarryOn(WallEnd end)
    {
        var ray = new Segment(end.At + end.Heading * Slip, end.At + end.Heading * WidestReported);
        var hit = walls.Query(Around(ray, 0)).Where(wall => Math.Abs(Heading(wall).Cross(end.Heading)) > 0.05)
            .Min(wall => ray.Meets(wall));
        var free = hit is { } share ? ray.At(share).DistanceTo(end.At) : WidestReported;
        var facing = ends.Query(Around(ray, ThickestWall))
            .Where(other => other.Heading.Dot(end.Heading) < -0.95 && Math.Abs(end.Heading.Cross(other.At - end.At)) < 3 * Slip)
            .Where(other => end.Heading.Dot(other.At - end.At) is > 0 and var ahead && ahead <= free + Slip)
            .MinBy(other => other.At.DistanceTo(end.At));
        if (facing is not null)
        {
            (facing.At.DistanceTo(end.At) <= WidestDoubleDoor ? Closed : Open).Add(new Segment(end.At, facing.At));
        }
        else if (hit is not null)
        {
            // A little beyond, so that rounding cannot leave it short.
            (free <= WidestDoor ? Closed : Open).Add(new Segment(end.At, end.At + end.Heading * (free + 0.002)));
        }
    }

    private sealed record WallEnd(Point2 At, Point2 Heading);
}
