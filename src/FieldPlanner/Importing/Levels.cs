using System.Text.RegularExpressions;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing;

/// <summary>Gives a floor and a height to the rooms whose file has none, by stacking their levels.</summary>
internal static partial class Levels
{
    private const double UsualHeight = 3;

    /// <summary>From one ceiling to the floor above.</summary>
    private const double Slab = 0.5;

    public static List<DraftRoom> Stack(IReadOnlyList<DraftRoom> rooms, ImportRequest request)
    {
        var height = request.Height ?? UsualHeight;
        var (unmeasured, unplaced) = (rooms.Count(room => room.Height is null), rooms.Where(room => room.Floor is null).ToList());
        if (unmeasured > 0 && request.Height is null)
        {
            request.Notes.Say(NoteKind.Assumed,
                $"{(unmeasured == rooms.Count ? "rooms" : $"the {unmeasured} rooms with no height")} are {height} m high "
                    + "(--height)");
        }
        else if (unmeasured == 0 && request.Height is not null)
        {
            request.Notes.Say(NoteKind.Skipped, "--height, since the file gives every room its own");
        }

        // A level is as high as its usual room, so that one tall hall does not lift all that is above.
        var pitch = Slab + unplaced.GroupBy(room => room.Level)
            .Select(level => level.Select(room => room.Height ?? height).Order().ElementAt((level.Count() - 1) / 2))
            .DefaultIfEmpty().Max();
        var storeys = Storeys(unplaced, request.Notes);
        if (storeys.Values.Any(storey => storey != 0))
        {
            request.Notes.Say(NoteKind.Assumed, $"levels are {pitch:0.###} m apart");
        }

        double FloorOf(DraftRoom room) => room.Floor ?? (room.Storey ?? storeys[room.Level ?? ""]) * pitch;
        return [.. rooms.Select(room => room with { Floor = FloorOf(room), Height = room.Height ?? height })];
    }

    private static Dictionary<string, double> Storeys(List<DraftRoom> rooms, ImportNotes notes)
    {
        var levels = rooms.DistinctBy(room => room.Level ?? "")
            .Select(room => (Name: room.Level ?? "", Number: room.Storey ?? NumberIn(room.Level))).ToList();
        var storeys = new Dictionary<string, double>();
        var top = levels.Max(level => level.Number) ?? -1;
        foreach (var (name, number) in levels)
        {
            // Two names that come to one number, such as "G" and "A0", must not end up inside each other.
            var taken = name.Length > 0 && rooms.TrueForAll(room => room.Storey is null)
                && storeys.Any(other => other.Key.Length > 0 && other.Value == number);
            storeys[name] = number is null || taken ? top = Math.Floor(top) + 1 : number.Value;
            if ((number is null || taken) && levels.Count > 1)
            {
                notes.Count(NoteKind.Assumed, "levels with no number of their own lie on top, in the file's order", name);
            }
        }

        return storeys;
    }

    private static double? NumberIn(string? level)
    {
        if (level is null || Ground().IsMatch(level))
        {
            return 0;
        }

        var number = NumberText.Plain(Digits().Match(level).Value.Replace(',', '.'))
            ?? Array.IndexOf(Ordinals, level.Split(' ')[0].ToLowerInvariant()) switch
            {
                < 0 => null,
                var index => index + 1,
            };
        return Basement().IsMatch(level) ? -Math.Abs(number ?? 1) : Math.Abs(number ?? 0) < 1000 ? number : null;
    }

    private static string[] Ordinals => ["first", "second", "third", "fourth", "fifth"];

    [GeneratedRegex(@"^(g|gf|eg|rdc|pb|ground.*|erdgeschoss|rez.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Ground();

    [GeneratedRegex(@"^(b\d*|lg)$|basement|cellar|keller|sous-sol|(?<![a-z])ug(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Basement();

    [GeneratedRegex(@"((?<!\w)-)?\d+([.,]\d+)?")]
    private static partial Regex Digits();
}
