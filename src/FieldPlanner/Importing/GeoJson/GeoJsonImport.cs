using System.Globalization;
using System.Text.RegularExpressions;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing.GeoJson;

/// <summary>Reads rooms from one GeoJSON file: by OpenStreetMap's indoor tags if it has them, else every polygon.</summary>
internal static partial class GeoJsonImport
{
    private const int MostLevelsOfRoom = 200;

    public static FloorPlan Read(byte[] bytes, ImportRequest request)
    {
        var (features, system) = Feature.ReadAll(bytes, request.Source);
        if (features.FindAll(feature => feature.Type == "unit") is [_, ..] units)
        {
            return ImdfReader.Read(units, features.FindAll(feature => feature.Type == "level"), request);
        }

        var tagged = features.Exists(IsIndoorRoom);
        request.Notes.Say(NoteKind.Took, tagged
            ? "GeoJSON features tagged as a room, corridor or area"
            : "every polygon of the GeoJSON as a room");
        List<Feature> rooms = [];
        foreach (var feature in features)
        {
            if (feature.Polygons.Count > 0 && (!tagged || IsIndoorRoom(feature)))
            {
                rooms.Add(feature);
            }
            else if (IsIndoorRoom(feature))
            {
                request.Notes.Count(NoteKind.Skipped, "rooms drawn as a line or a point", feature.Description);
            }
            else
            {
                request.Notes.Count(
                    NoteKind.Skipped, feature.Polygons.Count > 0 ? "polygons that are not tagged as rooms" : "points and lines");
            }
        }

        var placement = MapPlacement.For(rooms, system, request);
        var hasLevels = rooms.Exists(room => LevelsOf(room).Count > 0);
        var drafts = rooms.SelectMany(room => Drafts(room, placement, hasLevels, request.Notes));
        return new FloorPlan([.. drafts]) { Origin = placement.Origin };
    }

    private static bool IsIndoorRoom(Feature feature) => feature.Text("indoor", "buildingpart")?.ToLowerInvariant() switch
    {
        "room" or "corridor" or "area" or "hall" or "verticalpassage" => true,
        "yes" => feature.Text("room") is not null,
        _ => false,
    };

    private static IEnumerable<DraftRoom> Drafts(Feature feature, MapPlacement placement, bool hasLevels, ImportNotes notes)
    {
        var label = feature.Text("ref", "number", "name", "label") ?? OwnId(feature) ?? feature.Text("room", "indoor") ?? "room";
        var shape = feature.Shape(placement.ToMetres);
        var draft = new DraftRoom(shape, label is "yes" ? "room" : label) { Name = feature.Text("name", "label") };
        var levels = LevelsOf(feature);
        if (levels.Count == 0 && hasLevels)
        {
            notes.Count(NoteKind.Assumed, "rooms with no level are on level 0", draft.Label);
            levels = ["0"];
        }

        if (levels.Count > 1)
        {
            notes.Count(NoteKind.Assumed, "a room on several levels has a floor and a ceiling on each", draft.Label);
            return levels.Select(level => draft with { Level = level });
        }

        return [draft with { Level = levels.FirstOrDefault(), Height = HeightOf(feature, placement.Unit) }];
    }

    // OpenStreetMap's "way/398056894" says nothing to a technician.
    private static string? OwnId(Feature feature) =>
        (feature.Text("id") ?? feature.Id) is { Length: > 0 and < 30 } id && !IsIndoorRoom(feature) ? id : null;

    private static double? HeightOf(Feature feature, LengthUnit unit)
    {
        var (number, ownUnit) = Quantity.Split(feature.Text("height", "ceiling_height") ?? "");
        return NumberText.Of(number).With(DecimalMark.Point) is > 0 and var height
            ? (LengthUnit.Find(ownUnit ?? "") ?? unit).ToMetres(height)
            : null;
    }

    /// <summary>From "1", "0;1" or "-2-3", and <c>repeat_on</c> likewise.</summary>
    private static List<string> LevelsOf(Feature feature) =>
    [
        .. $"{feature.Text("level", "floor", "storey")};{feature.Text("repeat_on")}"
            .Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .SelectMany(part => LevelRange().Match(part) is { Success: true } range ? Between(range) : [part])
            .Distinct()
            .Take(MostLevelsOfRoom),
    ];

    private static IEnumerable<string> Between(Match range)
    {
        var from = int.Parse(range.Groups[1].Value, CultureInfo.InvariantCulture);
        var to = int.Parse(range.Groups[2].Value, CultureInfo.InvariantCulture);
        return Enumerable.Range(Math.Min(from, to), Math.Abs(to - from) + 1)
            .Select(level => level.ToString(CultureInfo.InvariantCulture));
    }

    [GeneratedRegex("^(-?[0-9]{1,3})-(-?[0-9]{1,3})$")]
    private static partial Regex LevelRange();
}
