using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace FieldKit.Planner.Importing;

/// <summary>Makes each drafted room one valid polygon that holds no other room.</summary>
internal static class RoomCleaning
{
    /// <summary>Square metres. Less is a drafting slip or a symbol.</summary>
    private const double SmallestArea = 0.05;

    /// <summary>Metres. Thinner is what remains between two outlines that were meant to coincide.</summary>
    private const double ThinnestWidth = 0.05;

    /// <summary>Pairs of rooms on one floor whose bounds touch. A real room has about ten neighbours.</summary>
    private const int MostNeighbours = 1_000_000;

    public static List<DraftRoom> Clean(List<DraftRoom> rooms, ImportRequest request)
    {
        var (notes, pairs) = (request.Notes, 0);
        var repaired = rooms.Select(room => Repair(room, notes)).OfType<DraftRoom>().ToList();
        var index = new STRtree<int>();
        foreach (var (i, room) in repaired.Index())
        {
            index.Insert(room.Shape.EnvelopeInternal, i);
        }

        List<DraftRoom> clean = [];
        foreach (var (i, room) in repaired.Index())
        {
            var near = index.Query(room.Shape.EnvelopeInternal).Where(j => j != i && InnerRooms.ShareHeight(repaired[j], room))
                .Order().ToList();
            if ((pairs += near.Count) > MostNeighbours)
            {
                throw request.Refusal("thousands of its rooms lie on top of each other; give each its level, or import fewer");
            }

            if (near.Exists(j => j < i && IsSame(repaired[j], room)))
            {
                notes.Count(NoteKind.Skipped, "outlines drawn twice", room.Label);
                continue;
            }

            if (near.Exists(j => j < i && InnerRooms.Overlap(repaired[j], room)))
            {
                notes.Count(NoteKind.Assumed, "rooms that overlap another have no wall where they do", room.Label);
            }

            var parts = InnerRooms.CutOut(room, near.Select(j => repaired[j]), notes);
            clean.AddRange(parts.SelectMany(part => Split(part, notes)));
        }

        return clean;
    }

    private static DraftRoom? Repair(DraftRoom room, ImportNotes notes)
    {
        var inRange =
            Array.TrueForAll(room.Shape.Coordinates, corner => Math.Abs(corner.X) + Math.Abs(corner.Y) < SiteLimits.Coordinate);
        if (!inRange || !(Math.Abs(room.Floor!.Value) + Math.Abs(room.Height!.Value) < 1e5)
            || room.Shape.NumPoints > 4 * SiteLimits.CornersOfRing)
        {
            notes.Count(NoteKind.Skipped, "rooms with impossible coordinates or too many corners", room.Label);
            return null;
        }

        var shape = Solid(room.Shape, room.Shape is { IsValid: true, NumGeometries: 1 } ? ThinnestWidth / 5 : ThinnestWidth);
        if (shape.IsEmpty)
        {
            notes.Count(NoteKind.Skipped, "rooms with no area", room.Label);
            return null;
        }

        if (!room.Shape.IsValid)
        {
            notes.Count(NoteKind.Repaired, "outlines that crossed or touched themselves", room.Label);
        }

        if (Outlines.MeanWidth(shape) < 0.15)
        {
            notes.Count(NoteKind.Assumed, "very narrow outlines are rooms too; delete those that are not", room.Label);
        }

        return room with { Shape = shape };
    }

    /// <summary>Repaired, and without slivers.</summary>
    public static Geometry Solid(Geometry shape, double thinnest = ThinnestWidth)
    {
        var parts = Outlines.Parts(Outlines.Repaired(shape));
        return Outlines.Together(parts.Where(part => part.Area >= SmallestArea && Outlines.MeanWidth(part) >= thinnest));
    }

    private static bool IsSame(DraftRoom a, DraftRoom b) =>
        !b.LabelIsId && a.SpansHeightOf(b) && Math.Abs(a.Shape.Area / b.Shape.Area - 1) < 0.01
            && Outlines.SharedArea(a.Shape, b.Shape) > 0.99 * b.Shape.Area;

    private static IEnumerable<DraftRoom> Split(DraftRoom room, ImportNotes notes)
    {
        if (room.Shape.NumGeometries > 1)
        {
            notes.Count(NoteKind.Repaired, "rooms in separate parts, each now a room", room.Label);
        }

        foreach (var part in Outlines.Parts(room.Shape).OrderByDescending(part => part.Area))
        {
            var footprint = Outlines.ToFootprint(part);
            if (OutlineCheck.FaultOf(footprint.Outline, footprint.Holes, LengthUnit.Metre) is null
                && part.Shell.NumPoints <= SiteLimits.CornersOfRing)
            {
                yield return room with { Shape = part };
            }
            else
            {
                notes.Count(NoteKind.Skipped, "outlines too intricate for a site; simplify or split them", room.Label);
            }
        }
    }
}
