namespace FieldKit.Planner.Importing;

/// <summary>Cuts rooms out of the room that they stand in, whose sensors would otherwise see through their walls.</summary>
internal static class InnerRooms
{
    /// <summary>Metres. A lower space over or under an inner room is a void in the building's fabric.</summary>
    private const double LowestSpace = 1;

    /// <summary>By more than half, since models often let a space reach through the slab into the next storey.</summary>
    public static bool ShareHeight(DraftRoom a, DraftRoom b)
    {
        var shared = Math.Min(a.Ceiling, b.Ceiling) - Math.Max(a.Floor!.Value, b.Floor!.Value);
        return a.SpansHeightOf(b) || shared > Math.Min(a.Height!.Value, b.Height!.Value) / 2;
    }

    /// <summary>Whether a good part of one lies in the other, but not so much that it is cut out.</summary>
    public static bool Overlap(DraftRoom a, DraftRoom b) =>
        (Shares(a, b, 0.1) || Shares(b, a, 0.1)) && !IsInside(a, b) && !IsInside(b, a);

    /// <summary>What is left of the room, and then its spaces over and under the rooms inside it.</summary>
    public static IEnumerable<DraftRoom> CutOut(DraftRoom room, IEnumerable<DraftRoom> near, ImportNotes notes)
    {
        var inner = near.Where(other => IsInside(other, room)).ToList();
        if (inner.Count == 0)
        {
            return [room];
        }

        var rest = RoomCleaning.Solid(Outlines.Difference(room.Shape, Outlines.Union(inner.Select(other => other.Shape))));
        if (Outlines.MeanWidth(rest) < 0.3)
        {
            notes.Count(NoteKind.Skipped, "outlines that hold only other rooms and their walls", room.Label);
            return [];
        }

        notes.Count(NoteKind.Repaired, "rooms with the rooms inside them cut out", room.Label);
        return [room with { Shape = rest }, .. inner.SelectMany(other => SpacesBeyond(other, room, inner, notes))];
    }

    private static bool IsInside(DraftRoom inner, DraftRoom outer) =>
        inner.Shape.Area < 0.99 * outer.Shape.Area && Shares(inner, outer, 0.9);

    private static bool Shares(DraftRoom room, DraftRoom other, double share) =>
        room.Shape.EnvelopeInternal.Intersection(other.Shape.EnvelopeInternal).Area > share * room.Shape.Area
        && Outlines.SharedArea(room.Shape, other.Shape) > share * room.Shape.Area;

    private static IEnumerable<DraftRoom> SpacesBeyond(DraftRoom inner, DraftRoom outer, List<DraftRoom> all, ImportNotes notes)
    {
        (string Side, double Floor, double Ceiling)[] spaces =
            [("over", inner.Ceiling, outer.Ceiling), ("under", outer.Floor!.Value, inner.Floor!.Value)];
        foreach (var (side, floor, ceiling) in spaces.Where(space => space.Ceiling - space.Floor >= LowestSpace))
        {
            // In a block of several storeys, the next inner room takes that place.
            var space = outer with { Shape = inner.Shape, Floor = floor, Height = ceiling - floor };
            var taken = all.Where(other => ShareHeight(other, space) && Shares(space, other, 0.01)).Select(other => other.Shape);
            var free = RoomCleaning.Solid(Outlines.Difference(inner.Shape, Outlines.Union(taken)));
            if (Outlines.MeanWidth(free) >= 0.3)
            {
                var label = $"{side} {inner.Label}";
                notes.Count(NoteKind.Repaired, "spaces over or under an inner room, each now a room", label);
                yield return space with { Shape = free, Label = label, LabelIsId = false, Name = null };
            }
        }
    }
}
