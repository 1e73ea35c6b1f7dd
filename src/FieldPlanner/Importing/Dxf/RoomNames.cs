using System.Text.RegularExpressions;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>Names each room by the text inside it: words for its name, and a room number beside them for its id.</summary>
internal static partial class RoomNames
{
    private const int LongestName = 60;

    /// <summary>Metres. Text farther from the rooms belongs to a title block or a legend.</summary>
    private const double NearBuilding = 10;

    public static List<DraftRoom> Give(List<DraftRoom> rooms, List<Caption> captions, ImportNotes notes)
    {
        var index = new STRtree<int>();
        foreach (var (i, room) in rooms.Index())
        {
            index.Insert(room.Shape.EnvelopeInternal, i);
        }

        int RoomAt(Coordinate at) => index.Query(new Envelope(at))
            .Where(i => SimplePointInAreaLocator.IsContained(at, rooms[i].Shape))
            .OrderBy(i => rooms[i].Shape.Area)
            .FirstOrDefault(-1);
        var inRoom = captions.SelectMany(Lines).ToLookup(caption => RoomAt(caption.At.ToCoordinate()));

        // The layer that puts words into the most rooms is that of the names; others hold notes and tags.
        var reach = inRoom.Where(room => room.Key >= 0)
            .SelectMany(room => room.Where(IsWords).Select(caption => caption.Layer).Distinct())
            .CountBy(layer => layer)
            .ToDictionary();
        var names = rooms
            .Select((_, i) => inRoom[i].Where(IsWords).MaxBy(caption => (reach[caption.Layer], caption.Size)))
            .ToList();
        NoteUnused(inRoom[-1], names, rooms, notes);
        return [.. rooms.Select((room, i) => Named(room, names[i], inRoom[i]))];
    }

    private static IEnumerable<Caption> Lines(Caption caption)
    {
        var lines = caption.Text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(line => caption with { Text = line })
            .Where(line => !Measure().IsMatch(line.Text))
            .ToList();
        var words = string.Join(' ', lines.Where(IsWords).Select(line => line.Text));
        return lines.Where(line => !IsWords(line))
            .Concat(words.Length is > 0 and <= LongestName ? [caption with { Text = words }] : []);
    }

    private static bool IsWords(Caption caption) => Words().IsMatch(caption.Text);

    private static DraftRoom Named(DraftRoom room, Caption? main, IEnumerable<Caption> inside)
    {
        var numbers = inside.Where(caption => RoomNumber().IsMatch(caption.Text));
        if (main is null)
        {
            return room with { Label = numbers.MaxBy(caption => caption.Size)?.Text ?? room.Label };
        }

        // A name may be written as one text to a line.
        var beside = inside.Where(caption => caption.Layer == main.Layer && Math.Abs(caption.At.Y - main.At.Y) < 2.5 * main.Size)
            .Where(caption => Math.Abs(caption.At.X - main.At.X) < 8 * main.Size)
            .Append(main)
            .ToHashSet();
        var lines = beside.Where(caption => IsWords(caption) && caption.Size == main.Size)
            .OrderBy(caption => (-caption.At.Y, caption.At.X));
        var name = string.Join(' ', lines.Select(caption => caption.Text).Distinct());
        var number = numbers.FirstOrDefault(caption => beside.Contains(caption) || NumberLayer().IsMatch(caption.Layer));
        return room with { Label = number?.Text ?? name, Name = name };
    }

    // Text that looks like the names that were used, but stands in no room, marks a room that was not found.
    private static void NoteUnused(IEnumerable<Caption> outside, List<Caption?> names, List<DraftRoom> rooms, ImportNotes notes)
    {
        var styles = names.OfType<Caption>().Select(name => (name.Layer, Math.Round(name.Size, 3))).ToHashSet();
        var building = rooms.Aggregate(new Envelope(), (all, room) => all.ExpandedBy(room.Shape.EnvelopeInternal));
        building.ExpandBy(NearBuilding);
        bool IsLikeAName(Caption caption) => IsWords(caption) && styles.Contains((caption.Layer, Math.Round(caption.Size, 3)));
        foreach (var caption in outside.Where(IsLikeAName))
        {
            if (building.Contains(caption.At.ToCoordinate()))
            {
                notes.Count(
                    NoteKind.Open, "names that stand in no room, so nothing will cover them", $"{caption.Text} at {caption.At}");
            }
        }
    }

    [GeneratedRegex(@"\p{L}{3}|^\P{N}*\p{L}\P{N}*\p{L}\P{N}*$|^WC\b|\p{Lo}")]
    private static partial Regex Words();

    [GeneratedRegex(@"^\p{L}{0,2}[-. ]?\d{1,4}([-./]\d{1,4}){0,2}\p{L}?$")]
    private static partial Regex RoomNumber();

    [GeneratedRegex("""\d\s*(m²|m2|qm|sq\.? ?(ft|m)|sqm|sf\b|ft²|mm\b|cm\b|m\b|['"])""", RegexOptions.IgnoreCase)]
    private static partial Regex Measure();

    [GeneratedRegex("room|raum|area|space|num", RegexOptions.IgnoreCase)]
    private static partial Regex NumberLayer();
}
