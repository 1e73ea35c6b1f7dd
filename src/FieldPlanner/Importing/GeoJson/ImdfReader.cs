using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing.GeoJson;

/// <summary>Reads the units of an Indoor Mapping Data Format archive as rooms, on the levels that they name.</summary>
internal static class ImdfReader
{
    /// <summary>The categories that are solid, or have no floor.</summary>
    private static readonly string[] NotRooms =
        ["brick", "column", "concrete", "drywall", "fiberglass", "glass", "structure", "wood", "opentobelow"];

    public static FloorPlan Read(Bundle bundle, ImportRequest request)
    {
        var units = FeaturesOf(bundle, "unit")
            ?? throw request.Refusal("it holds no unit.geojson, so it is not IMDF; name the floor plan's own file, unpacked");
        return Read(units, FeaturesOf(bundle, "level") ?? [], request);
    }

    public static FloorPlan Read(List<Feature> units, List<Feature> levels, ImportRequest request)
    {
        request.Notes.Say(NoteKind.Took, "the units of the IMDF as rooms");
        List<Feature> rooms = [];
        foreach (var unit in units)
        {
            if (NotRooms.Contains(unit.Text("category")))
            {
                request.Notes.Count(NoteKind.Skipped, $"units of the category {unit.Text("category")}");
            }
            else if (unit.Polygons.Count == 0)
            {
                request.Notes.Count(NoteKind.Skipped, "units with no polygon", unit.Description);
            }
            else
            {
                rooms.Add(unit);
            }
        }

        var placement = MapPlacement.For(rooms, "", request);
        var byId = levels.DistinctBy(level => level.Id).ToDictionary(level => level.Id);
        var names = rooms.CountBy(room => room.Text("name") ?? "").ToDictionary();
        return new FloorPlan(rooms.ConvertAll(Draft)) { Origin = placement.Origin };

        DraftRoom Draft(Feature unit)
        {
            var (name, levelId) = (unit.Text("name", "alt_name"), unit.Text("level_id"));
            var level = byId.GetValueOrDefault(levelId ?? "");

            // A name that many units share tells them apart less well than their categories do.
            var label = name is not null && names.GetValueOrDefault(name) <= 3 ? name : unit.Text("category") ?? "unit";
            return new DraftRoom(unit.Shape(placement.ToMetres), label)
            {
                Name = name,
                Level = level?.Text("name", "short_name", "ordinal") ?? levelId,
                Storey = NumberText.Plain(level?.Text("ordinal")),
            };
        }
    }

    private static List<Feature>? FeaturesOf(Bundle bundle, string type) =>
        Array.Find([$"{type}.geojson", $"{type}.json", $"{type}s.geojson"], bundle.Has) is { } name
            ? Feature.ReadAll(bundle.Read(name, TreeLimits.JsonMegabytes), bundle.SourceOf(name)).Features
            : null;
}
