using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Buffer;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>
/// Forms rooms from wall lines in metres: closes the doors, then takes each enclosed space that is wider than a wall.
/// </summary>
internal sealed class WallRooms
{
    private const int MostSegments = 200_000;
    private const double SmallestRoom = 0.4;

    /// <summary>Half the thickness given to a wall that is drawn as one line and stands inside a room.</summary>
    private const double HalfPartition = 0.025;

    private static readonly BufferParameters Square = new() { JoinStyle = JoinStyle.Mitre, EndCapStyle = EndCapStyle.Flat };

    /// <param name="strokes">The walls.</param>
    /// <param name="outlined">Rooms that are already known; they bound the new ones.</param>
    /// <param name="request">For notes and refusals.</param>
    public WallRooms(List<Stroke> strokes, List<DraftRoom> outlined, ImportRequest request)
    {
        var walls = WithoutDoors(strokes);
        if (walls.Count > MostSegments || walls.Exists(wall => wall.From.Length + wall.To.Length > SiteLimits.Coordinate))
        {
            throw request.Refusal($"its walls are past the limit of {MostSegments:N0} lines or {SiteLimits.Coordinate:N0} m; "
                + "choose fewer layers, and check --units");
        }

        var known = Outlines.Union(outlined.Select(room => room.Shape));
        var outlines = Outlines.Parts(known).SelectMany(part => Outlines.ToFootprint(part).Edges);
        var gaps = new WallGaps([.. walls.Concat(outlines).Distinct()], request);
        var faces = Outlines.Faces(
            walls.Concat(outlines).Concat(gaps.Joins).Concat(gaps.Closed).Select(line => Outlines.Line(line.From, line.To)));
        var taken = PreparedGeometryFactory.Prepare(known);
        var inOutlined = faces.GetPolygons().Cast<Polygon>().ToLookup(face => taken.Contains(face.InteriorPoint));
        var spaces = inOutlined[false].ToLookup(IsRoom);
        Rooms = [.. spaces[true].OrderBy(room => (Math.Round(room.EnvelopeInternal.MinY), room.EnvelopeInternal.MinX))];

        var formed = PreparedGeometryFactory.Prepare(Outlines.Union(Rooms));
        var stubs = faces.GetDangles().Concat(faces.GetCutEdges()).Where(line => formed.ContainsProperly(line.Centroid));
        Partitions =
        [
            .. Thickened(stubs).Concat(InsideOutlines(outlined, walls, inOutlined[true]))
                .OrderBy(part => (part.EnvelopeInternal.MinY, part.EnvelopeInternal.MinX)),
        ];
        var inside = PreparedGeometryFactory.Prepare(Outlines.Union([known, .. Rooms]));
        Report(gaps, spaces[false], inside, request.Notes);
    }

    public List<Polygon> Rooms { get; }

    public List<Polygon> Partitions { get; }

    private static bool IsRoom(Polygon face) =>
        face.Area >= SmallestRoom
        && Outlines.MeanWidth(face) > (face.Length > 20 ? WallGaps.ThickestWall : 0.3)
        && !face.Buffer(-0.25, Square).IsEmpty;

    private static IEnumerable<Polygon> Thickened(IEnumerable<LineString> lines) => lines
        .Where(line => line.Length > 2 * HalfPartition)
        .SelectMany(line => Outlines.Parts(Outlines.Repaired(line.Buffer(HalfPartition, Square))));

    /// <summary>The columns and walls that stand inside outlined rooms, clear of their edges.</summary>
    private static IEnumerable<Polygon> InsideOutlines(List<DraftRoom> outlined, List<Segment> walls, IEnumerable<Polygon> faces)
    {
        var shrunk = outlined.Select(room => Outlines.Repaired(room.Shape).Buffer(-2 * HalfPartition, Square));
        var clear = PreparedGeometryFactory.Prepare(Outlines.Union(shrunk));
        var solids = faces.Where(face => !IsRoom(face) && Outlines.MeanWidth(face) > HalfPartition)
            .Where(face => clear.Contains(face.InteriorPoint))
            .Where(face => !outlined.Exists(room => Math.Abs(room.Shape.Area - face.Area) < 0.01))
            .ToList();
        var built = PreparedGeometryFactory.Prepare(Outlines.Union(solids.Select(solid => solid.Buffer(HalfPartition, Square))));
        var lines = walls.Select(wall => Outlines.Line(wall.From, wall.To));
        return solids.Concat(Thickened(lines.Where(line => clear.Intersects(line) && !built.Covers(line))));
    }

    // A door's swing and leaf would cut a quarter circle out of the room.
    private static List<Segment> WithoutDoors(List<Stroke> strokes)
    {
        const double LeafThickness = 0.06;
        var segments = strokes.ToLookup(stroke => stroke.Hinge?.DistanceTo(stroke.Points[0]) is > 0.4 and < WallGaps.WidestDoor);
        var lineEnds = segments[false].SelectMany(stroke => (Point2[])[stroke.Points[0], stroke.Points[^1]])
            .ToLookup(point => point.At(0).RoundedToMillimetres());
        bool IsWallCorner(Stroke arc) =>
            lineEnds.Contains(arc.Points[0].At(0).RoundedToMillimetres())
                && lineEnds.Contains(arc.Points[^1].At(0).RoundedToMillimetres())
            && !lineEnds.Contains(arc.Hinge!.Value.At(0).RoundedToMillimetres());

        var leaves = new STRtree<Segment>();
        foreach (var swing in segments[true].Where(arc => !IsWallCorner(arc)))
        {
            foreach (var end in (Point2[])[swing.Points[0], swing.Points[^1]])
            {
                var envelope = new Envelope(swing.Hinge!.Value.ToCoordinate(), end.ToCoordinate());
                envelope.ExpandBy(LeafThickness);
                leaves.Insert(envelope, new Segment(swing.Hinge.Value, end));
            }
        }

        return
        [
            .. segments[false].Concat(segments[true].Where(IsWallCorner))
                .SelectMany(stroke => stroke.Points.Zip(stroke.Points.Skip(1), (from, to) => new Segment(from, to)))
                .Where(segment => segment.Length > 0.001)
                .Where(segment => !leaves.Query(new Envelope(segment.From.ToCoordinate()))
                    .Any(leaf => leaf.DistanceTo(segment.From) < LeafThickness && leaf.DistanceTo(segment.To) < LeafThickness))
                .DistinctBy(segment => (segment.From.X, segment.From.Y).CompareTo((segment.To.X, segment.To.Y)) < 0
                    ? segment
                    : new(segment.To, segment.From)),
        ];
    }

    private static void Report(WallGaps gaps, IEnumerable<Polygon> solid, IPreparedGeometry inside, ImportNotes notes)
    {
        var closed = Distinct(gaps.Closed.Where(gap => gap.Length > 0.3)).Count();
        if (closed > 0)
        {
            notes.Say(NoteKind.Repaired, $"gaps closed as doors or windows ({closed})");
        }

        foreach (var face in solid.Where(face => Outlines.MeanWidth(face) > 0.3))
        {
            notes.Count(
                NoteKind.Skipped, "narrow spaces taken for walls or shafts", face.InteriorPoint.Coordinate.ToPoint2().ToString());
        }

        // A wide gap inside a room loses nothing. One outside every room is where a room leaks away.
        bool IsInRoom(Segment gap) => inside.Intersects(Outlines.Factory.CreatePoint(gap.At(0.5).ToCoordinate()));
        foreach (var gap in Distinct(gaps.Open.Where(gap => !IsInRoom(gap))))
        {
            notes.Count(NoteKind.Open, "gaps too wide for a door, with no room behind; draw a line across to get one",
                $"{gap.Length:0.#} m at {gap.At(0.5)}");
        }
    }

    /// <summary>One line for each gap, which was found from both sides and along both faces.</summary>
    private static IEnumerable<Segment> Distinct(IEnumerable<Segment> lines)
    {
        var seen = new HashSet<(double, double)>();
        foreach (var line in lines)
        {
            var cell = line.At(0.5) * (2 / WallGaps.ThickestWall);
            var (x, y) = (Math.Floor(cell.X), Math.Floor(cell.Y));
            if (!Enumerable.Range(0, 9).Any(near => seen.Contains((x + near % 3 - 1, y + near / 3 - 1))))
            {
                seen.Add((x, y));
                yield return line;
            }
        }
    }
}
