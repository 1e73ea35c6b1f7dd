using System.IO.Enumeration;
using System.Text.RegularExpressions;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>The curves of one layer, and what they seem to be.</summary>
internal sealed partial class Layer(string name, List<Stroke> strokes, int captions)
{
    public string Name => name;

    /// <summary>Without the prefix that binding an external reference adds.</summary>
    public string ShortName => name.Split('$', '|')[^1] is { Length: > 0 } last ? last : name;

    public List<Stroke> Strokes => strokes;

    /// <summary>Whether it is mostly closed outlines that are not long and thin as walls are. This holds in any unit.</summary>
    public bool HoldsRooms { get; } = IsMostlyRooms(name, strokes);

    public static List<Layer> AllOf(Drawing drawing)
    {
        var strokes = drawing.Strokes.ToLookup(stroke => stroke.Layer, StringComparer.OrdinalIgnoreCase);
        var captions = drawing.Captions.ToLookup(caption => caption.Layer, StringComparer.OrdinalIgnoreCase);
        var names = strokes.Select(group => group.Key)
            .Union(captions.Select(group => group.Key), StringComparer.OrdinalIgnoreCase);
        return [.. names.Order(StringComparer.OrdinalIgnoreCase)
            .Select(each => new Layer(each, [.. strokes[each]], captions[each].Count()))];
    }

    /// <summary>
    /// The layers that the user named. Without any, the only one with curves, or else a refusal that lists them.
    /// </summary>
    public static List<Layer> Choose(List<Layer> layers, ImportRequest request)
    {
        if (request.Layers.Count == 0)
        {
            return layers.FindAll(layer => layer.Strokes.Count > 0) switch
            {
                [] =>
                    throw request.Refusal(
                        "its model space has no lines or polylines; if the plan is an external reference, bind it before export"),
                [var only] => [only],
                _ => throw request.Refusal($"choose the layers that hold its rooms or walls with --layers\n{Listing(layers)}"),
            };
        }

        var patterns = request.Layers
            .SelectMany(list => layers.Exists(layer => layer.Name == list)
                ? [list]
                : list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        return [.. patterns.SelectMany(pattern => Named(pattern, layers, request)).Distinct()];
    }

    private static List<Layer> Named(string pattern, List<Layer> layers, ImportRequest request)
    {
        var found = layers.FindAll(layer => FileSystemName.MatchesSimpleExpression(pattern, layer.Name));
        found = found.Count > 0
            ? found
            : layers.FindAll(layer => FileSystemName.MatchesSimpleExpression(pattern, layer.ShortName));
        var suggestion = Spelling.Suggestion(pattern, layers.Select(layer => layer.ShortName));
        return found.Count > 0
            ? found
            : throw request.Refusal($"nothing is drawn on a layer {Spelling.Quote(pattern)}{suggestion}\n{Listing(layers)}");
    }

    private static string Listing(List<Layer> layers)
    {
        var rows = layers.Select(layer => $"  {layer.Counts}  {Spelling.Printable(layer.Name)}");
        var drawn = layers.FindAll(layer => layer.Strokes.Count > 0 && !OtherThings().IsMatch(layer.ShortName));
        var rooms = drawn.FindAll(layer => layer.HoldsRooms && !WallWords().IsMatch(layer.ShortName));
        var walls = drawn.FindAll(layer => WallWords().IsMatch(layer.ShortName));

        // A few stray outlines beside a layer of walls are not the rooms.
        var enoughRooms = rooms.Exists(layer => RoomWords().IsMatch(layer.ShortName))
            || rooms.Sum(layer => layer.Strokes.Count) >= 5 || walls.Count == 0;
        var suggested = rooms.Count > 0 && enoughRooms
            ? rooms
            : walls.Count > 0 ? walls : [.. layers.OrderBy(layer => -layer.Strokes.Count).Take(1)];
        var names = Spelling.Printable(string.Join(',', suggested.Select(layer => layer.ShortName).Distinct()));
        var what = suggested == rooms ? "room outlines" : "walls, from which rooms are formed";
        return string.Join('\n', ["  closed    open    text  layer", .. rows, $"  Try --layers \"{names}\" ({what})"]);
    }

    private static bool IsMostlyRooms(string name, List<Stroke> strokes)
    {
        // Area over perimeter squared is 1/16 for a square, and 1/100 for a corridor 23 times as long as it is wide.
        var roomy = strokes.Where(stroke => stroke.Area > stroke.Length * stroke.Length / 100).Sum(stroke => stroke.Length);
        var (closed, all) =
            (strokes.Where(stroke => stroke.IsClosed).Sum(stroke => stroke.Length), strokes.Sum(stroke => stroke.Length));
        if (WallWords().IsMatch(name) || closed == 0 || (WallParts().IsMatch(name) && !RoomWords().IsMatch(name)))
        {
            return false;
        }

        // One or two outlines enclose nothing as walls, however thin they are.
        var tooFewForWalls = strokes.Count <= 2 && !OtherThings().IsMatch(name);
        return RoomWords().IsMatch(name) ? closed > 0.3 * all : closed > 0.8 * all && (roomy > 0.4 * closed || tooFewForWalls);
    }

    [GeneratedRegex("wall|wand|wänd|(?<![a-z])mur|pared|parete|muur|cloison|partition", RegexOptions.IgnoreCase)]
    private static partial Regex WallWords();

    [GeneratedRegex("door|window|glaz|opening|column|cols|tür|fenster", RegexOptions.IgnoreCase)]
    private static partial Regex WallParts();

    [GeneratedRegex("room|space|area|raum|räum|office|corridor|pi[eè]ce|local|zone|ruimte", RegexOptions.IgnoreCase)]
    private static partial Regex RoomWords();

    [GeneratedRegex(
        "^[SREPM]-|furn|fixt|dim|note|text|anno|door|window|glaz|head|grid|title|frame|border|hatch|patt|col[su]"
            + "|footprint|case|equip|defpoints",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherThings();

    private string Counts =>
        $"{strokes.Count(stroke => stroke.IsClosed),6}  {strokes.Count(stroke => !stroke.IsClosed),6}  {captions,6}";
}
