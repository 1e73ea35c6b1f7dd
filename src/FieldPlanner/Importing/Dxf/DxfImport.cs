using FieldKit.Shared.Documents;
using NetTopologySuite.Geometries;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>Reads rooms from a drawing: the closed outlines of some layers, and the spaces between the walls of others.</summary>
internal static class DxfImport
{
    /// <summary>Metres across. A smaller outline on a layer of rooms is a column or a symbol.</summary>
    private const double SmallestRoom = 0.7;

    public static FloorPlan Read(byte[] bytes, ImportRequest request)
    {
        var file = DxfFile.Parse(bytes, request);
        var drawing = Drawing.Of(file, request);
        var layers = Layer.Choose(Layer.AllOf(drawing), request);
        var points = layers.SelectMany(layer => layer.Strokes).SelectMany(stroke => stroke.Points).ToList();
        if (points.Count == 0)
        {
            throw request.Refusal("the chosen layers hold only text; leave out --layers to have the layers listed");
        }

        var areas = layers.Where(layer => layer.HoldsRooms).SelectMany(layer => layer.Strokes).Select(stroke => stroke.Area);
        var unit = UnitCheck.Of(points, areas).Choose(request, file.Unit);
        request.Notes.Say(NoteKind.Took, $"a DXF drawing in {unit.InWords}, as one level");
        var placement = DrawingPlacement.For(points, unit.Metres, request.Notes);
        var captions = drawing.Captions.ConvertAll(
            caption => caption with { At = placement.ToMetres(caption.At), Size = caption.Size * unit.Metres });
        NoteOthers(drawing, layers, request.Notes);

        List<DraftRoom> rooms =
            [.. layers.Where(layer => layer.HoldsRooms).SelectMany(layer => Outlined(layer, placement, request.Notes))];
        if (rooms.Count > SiteLimits.Rooms)
        {
            return new FloorPlan(rooms);
        }

        List<Polygon> partitions = [];
        if (layers.FindAll(layer => !layer.HoldsRooms && layer.Strokes.Count > 0) is [_, ..] wallLayers)
        {
            var strokes = wallLayers.SelectMany(layer => layer.Strokes).Select(stroke => stroke.Moved(placement.ToMetres));
            var walls = new WallRooms([.. strokes], rooms, request);
            var names = string.Join(", ", wallLayers.Select(layer => layer.ShortName));
            request.Notes.Say(NoteKind.Took, $"{walls.Rooms.Count} rooms between the walls of {names}");
            rooms.AddRange(walls.Rooms.Select(shape => new DraftRoom(shape, "room")));
            partitions = walls.Partitions;
        }

        var named = RoomNames.Give(rooms, captions, request.Notes);
        return new FloorPlan(named) { Partitions = partitions, Origin = placement.Origin };
    }

    private static List<DraftRoom> Outlined(Layer layer, DrawingPlacement placement, ImportNotes notes)
    {
        var strokes = layer.Strokes.ConvertAll(stroke => stroke.Moved(placement.ToMetres));
        List<DraftRoom> rooms = [];
        foreach (var stroke in strokes)
        {
            var nearlyClosed = stroke.Points.Length > 3 && stroke.Points[0].DistanceTo(stroke.Points[^1]) < 0.1;
            var shape = Outlines.Polygon(nearlyClosed ? stroke.Points : []);
            if (!nearlyClosed)
            {
                notes.Count(
                    NoteKind.Skipped, $"open lines on {layer.ShortName}, by where they start", stroke.Points[0].ToString());
            }
            else if (shape.EnvelopeInternal.MaxExtent < SmallestRoom)
            {
                notes.Count(NoteKind.Skipped, $"outlines under {SmallestRoom} m across on {layer.ShortName}");
            }
            else
            {
                notes.Count(NoteKind.Took, $"closed outlines on {layer.ShortName}");
                rooms.Add(new DraftRoom(shape, layer.ShortName is "0" ? "room" : layer.ShortName));
            }
        }

        return rooms;
    }

    private static void NoteOthers(Drawing drawing, List<Layer> layers, ImportNotes notes)
    {
        foreach (var ((layer, type), count) in drawing.Others)
        {
            if (layers.Find(chosen => chosen.Name.Equals(layer, StringComparison.OrdinalIgnoreCase)) is { } owner)
            {
                notes.Say(NoteKind.Skipped, $"{type} entities on {owner.ShortName} ({count})");
            }
        }
    }
}
