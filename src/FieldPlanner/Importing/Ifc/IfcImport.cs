using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using NetTopologySuite.Geometries.Utilities;

namespace FieldKit.Planner.Importing.Ifc;

/// <summary>
/// Reads the spaces of an IFC 2x3 or 4 model, with their storeys, names and heights. Attributes are taken by their place in
/// the schema.
/// </summary>
internal sealed class IfcImport
{
    private readonly StepFile file;
    private readonly ImportNotes notes;
    private readonly IfcCurves curves;
    private readonly LengthUnit? declared;
    private readonly double metres;

    /// <summary>The relation that makes each element part of another.</summary>
    private readonly Dictionary<long, StepValue> relations = [];
    private readonly Lazy<ILookup<long, StepValue>> propertyRelations;

    private IfcImport(StepFile file, ImportRequest request)
    {
        (this.file, notes) = (file, request.Notes);
        var assignment = file.All("IFCPROJECT").FirstOrDefault()?[8] ?? file.All("IFCUNITASSIGNMENT").FirstOrDefault();
        var units = assignment?[0].Items.ToList() ?? [];
        double? Factor(string kind) => units.Find(unit => unit[1].Text == kind) is { } found ? InSiUnits(found, 0) : null;
        declared = Factor("LENGTHUNIT") is > 1e-9 and < 1e6 and var factor
            ? LengthUnit.All.FirstOrDefault(unit => Math.Abs(unit.Metres / factor - 1) < 1e-9)
                ?? new LengthUnit($"units of {factor} m", factor)
            : null;
        metres = (request.Unit ?? declared ?? LengthUnit.Metre).Metres;
        curves = new IfcCurves(Factor("PLANEANGLEUNIT") ?? 1);
        foreach (var (relation, parts) in file.All("IFCRELAGGREGATES").Select(each => (each, each[5]))
            .Concat(file.All("IFCRELCONTAINEDINSPATIALSTRUCTURE").Select(each => (each, each[4]))))
        {
            Array.ForEach(parts.Parts, part => relations.TryAdd(part.Id, relation));
        }

        propertyRelations = new(() => file.All("IFCRELDEFINESBYPROPERTIES")
            .SelectMany(relation => relation[4].Parts.Select(element => (element.Id, Relation: relation)))
            .ToLookup(pair => pair.Id, pair => pair.Relation));
    }

    public static FloorPlan Read(byte[] bytes, ImportRequest request)
    {
        try
        {
            return new IfcImport(new StepFile(bytes, request), request).Read(request);
        }
        catch (UnreadableShapeException fault)
        {
            throw request.Refusal($"its units or storeys cannot be read ({fault.Message}); export the model again");
        }
    }

    private static double InSiUnits(StepValue unit, int depth) => (unit.Type, Prefix: unit[2].Text) switch
    {
        (not "IFCSIUNIT", _) => unit[3][0].Number * InSiUnits(unit[3][1], IfcPlacements.Deeper(depth)),
        (_, null) => 1,
        (_, "MILLI") => 0.001,
        (_, "CENTI") => 0.01,
        (_, "DECI") => 0.1,
        (_, "KILO") => 1000,
        _ => throw unit.Unsupported(),
    };

    private static int Preference(StepValue representation) => representation[1].Text switch
    {
        "Body" => 0,
        "FootPrint" => 2,
        "Box" => 3,
        _ => 1,
    };

    private static string? Words(StepValue value) => string.IsNullOrWhiteSpace(value.Text) ? null : value.Text.Trim();

    private FloorPlan Read(ImportRequest request)
    {
        var spaces = file.All("IFCSPACE").Take(SiteLimits.Rooms + 1).ToList();
        if (spaces.Count is 0 or > SiteLimits.Rooms)
        {
            throw request.Refusal(spaces.Count == 0
                ? "it has no spaces (IfcSpace); export the model again with its rooms or zones as spaces"
                : $"it has more than the limit of {SiteLimits.Rooms:N0} spaces; import one building at a time");
        }

        notes.Say(
            NoteKind.Took, $"the spaces of an {file.Schema} model in {(request.Unit ?? declared ?? LengthUnit.Metre).InWords}");
        var rooms = spaces.Select(ReadSpace).OfType<DraftRoom>().ToList();
        var corners = rooms.SelectMany(room => room.Shape.Coordinates)
            .Select(corner => corner.ToPoint2() * (1 / metres)).ToList();
        if (rooms.Count > 0)
        {
            UnitCheck.Of(corners, rooms.Select(room => room.Shape.Area / (metres * metres)))
                .Choose(request, declared ?? LengthUnit.Metre, declared is null);
        }

        var placement = DrawingPlacement.For(corners, metres, notes);
        var shift = AffineTransformation.TranslationInstance(-placement.Zero.X * metres, -placement.Zero.Y * metres);
        var shifted = rooms.ConvertAll(room => room with { Shape = shift.Transform(room.Shape) });
        return new FloorPlan(shifted) { Origin = placement.Origin };
    }

    private DraftRoom? ReadSpace(StepValue space)
    {
        var label = $"#{space.Id}";
        try
        {
            var (number, name) = (Words(space[2]), Words(space[7]));

            // A bare "4" makes a poor id, and an "A101" a good one.
            label = number is { Length: < 3 } && name is not null ? $"{number} {name}" : number ?? name ?? "space";
            if (space[9].Text == "GFA")
            {
                notes.Count(NoteKind.Skipped, "spaces that only measure a floor's gross area", label);
                return null;
            }

            return ReadShape(space, label) with { Name = name ?? number, Level = StoreyOf(space) };
        }
        catch (UnreadableShapeException fault)
        {
            notes.Count(NoteKind.Skipped, $"spaces whose shape cannot be read: {fault.Message}", label);
            return null;
        }
    }

    /// <summary>The body if it can be read, else the footprint, else the bounding box.</summary>
    private DraftRoom ReadShape(StepValue space, string label)
    {
        var frame = Frame.Scaling(metres, metres, metres) * IfcPlacements.Of(space[5]);
        List<(IfcShape Shape, bool IsBox)> shapes = [];
        UnreadableShapeException? firstFault = null;
        foreach (var representation in space[6][2].Items.OrderBy(Preference))
        {
            try
            {
                var shape = new IfcShape(curves);
                shape.Add(representation, frame);
                shapes.AddRange(shape.IsEmpty ? [] : [(shape, representation[2].Text == "BoundingBox")]);
            }
            catch (UnreadableShapeException fault)
            {
                firstFault ??= fault;
            }
        }

        var (best, footprint) = shapes.Select(each => (Found: each, Footprint: each.Shape.Footprint()))
            .FirstOrDefault(each => !each.Footprint.IsEmpty);
        if (footprint is null)
        {
            throw firstFault ?? new UnreadableShapeException("it has no body or footprint");
        }

        var solid = shapes.Select(each => each.Shape).FirstOrDefault(shape => shape.Ceiling - shape.Floor > 0.01);
        if (best.IsBox)
        {
            notes.Count(NoteKind.Assumed, "spaces with only a bounding box fill it", label);
        }
        else if (solid == best.Shape && solid.HasUnevenCeiling(footprint))
        {
            notes.Count(NoteKind.Assumed,
                "a sloped or stepped ceiling is flat at its highest point; check the heights of its sensors", label);
        }

        var height = solid is null ? StatedHeight(space) : solid.Ceiling - solid.Floor;
        return new DraftRoom(footprint, label) { Floor = (solid ?? best.Shape).Floor, Height = height };
    }

    private double? StatedHeight(StepValue space) => propertyRelations.Value[space.Id]
        .Select(relation => relation[5])
        .Where(set => set.Type == "IFCELEMENTQUANTITY")
        .SelectMany(set => set[5].Items)
        .Where(quantity => quantity.Type == "IFCQUANTITYLENGTH"
            && quantity[0].Text is "Height" or "NominalHeight" or "ClearHeight" or "FinishCeilingHeight")
        .Select(quantity => (double?)quantity[3].Number * metres)
        .FirstOrDefault(height => height > 0);

    private string? StoreyOf(StepValue element)
    {
        for (var depth = 0; element.Type != "IFCBUILDINGSTOREY"; depth = IfcPlacements.Deeper(depth))
        {
            if (!relations.TryGetValue(element.Id, out var relation))
            {
                return null;
            }

            element = relation[relation.Type == "IFCRELAGGREGATES" ? 4 : 5];
        }

        return Words(element[2]) ?? Words(element[7]) ?? $"#{element.Id}";
    }
}
