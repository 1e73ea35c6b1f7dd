using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>A curve as corners. A closed one ends exactly on its first.</summary>
internal sealed record Stroke(string Layer, Point2[] Points)
{
    public bool IsClosed => Points.Length > 3 && Points[0] == Points[^1];

    /// <summary>The centre, if it is about a quarter of a circle, as the swing of a door is.</summary>
    public Point2? Hinge { get; init; }

    public double Length => Points.Zip(Points.Skip(1), (from, to) => from.DistanceTo(to)).Sum();

    public double Area => IsClosed ? Math.Abs(Footprint.SignedArea(Points)) : 0;

    public Stroke Moved(Func<Point2, Point2> move) =>
        new(Layer, Array.ConvertAll(Points, point => move(point))) { Hinge = Hinge is { } hinge ? move(hinge) : null };
}

internal sealed record Caption(string Layer, Point2 At, string Text, double Size);

/// <summary>The model space of a DXF file with every block put in its place: curves and text, on the floor plan.</summary>
internal sealed class Drawing(DxfFile file, ImportRequest request)
{
    private const int DeepestBlocks = 32;

    /// <summary>Entities and corners, after blocks are put in place.</summary>
    private const int MostParts = 5_000_000;

    private const double Farthest = 1e12;

    private readonly Dictionary<string, double> blockSizes = new(StringComparer.OrdinalIgnoreCase);
    private long parts;

    public List<Stroke> Strokes { get; } = [];

    public List<Caption> Captions { get; } = [];

    /// <summary>The entities that are neither curve nor text, by layer and type.</summary>
    public Dictionary<(string Layer, string Type), int> Others { get; } = [];

    public static Drawing Of(DxfFile file, ImportRequest request)
    {
        const int PaperSpace = 67;
        var drawing = new Drawing(file, request);
        var entities = file.Entities.FindAll(entity => entity.Number(PaperSpace) == 0);
        drawing.Spend(entities.Sum(entity => drawing.SizeOf(entity, 0)));
        entities.ForEach(entity => drawing.Add(entity, Frame.Identity, "0"));
        return drawing;
    }

    private static (int Columns, int Rows) Copies(DxfEntity insert) =>
        ((int)Math.Clamp(insert.Number(70), 1, MostParts), (int)Math.Clamp(insert.Number(71), 1, MostParts));

    // Counted before any is placed, so that blocks that multiply each other are refused at once.
    private double SizeOf(DxfEntity entity, int depth)
    {
        if (entity.Type != "INSERT" || entity.Text(2) is not { } name || !file.Blocks.TryGetValue(name, out var block))
        {
            return 1;
        }

        if (depth == DeepestBlocks)
        {
            throw new InputException(request.Source, entity.Line,
                $"the block {Spelling.Quote(name)} holds itself, or is nested past the limit of {DeepestBlocks}");
        }

        if (!blockSizes.TryGetValue(name, out var size))
        {
            blockSizes[name] = size = 1 + block.Entities.Sum(inner => SizeOf(inner, depth + 1));
        }

        return size * Copies(entity).Columns * Copies(entity).Rows;
    }

    private void Spend(double count)
    {
        if (count > MostParts || (parts += (long)count) > MostParts)
        {
            throw request.Refusal($"it has more than the limit of {MostParts:N0} entities and corners; "
                + "export only the layers with rooms, walls and names");
        }
    }

    private void Add(DxfEntity entity, Frame frame, string insertLayer)
    {
        // In a block, layer 0 stands for the layer of the insert.
        var layer = entity.Text(8) is { Length: > 0 } own and not "0" ? DxfText.Unescaped(own) : insertLayer;
        if (entity.Type == "INSERT")
        {
            AddBlock(entity, frame, layer);
        }
        else if (entity.Type is "TEXT" or "MTEXT" or "ATTRIB")
        {
            var at = frame.Apply(DxfText.PlaceOf(entity));
            if (DxfText.Of(entity) is { Length: > 0 } text && at.Length < Farthest)
            {
                Captions.Add(new Caption(layer, at, text, entity.Number(40) * frame.Y.Length));
            }
        }
        else if (DxfCurves.Of(entity) is { } curve)
        {
            AddStroke(entity, [.. curve.Take(MostParts + 1).Select(frame.Apply)], frame, layer);
        }
        else
        {
            Others[(layer, entity.Type)] = Others.GetValueOrDefault((layer, entity.Type)) + 1;
        }
    }

    private void AddStroke(DxfEntity entity, Point2[] points, Frame frame, string layer)
    {
        Spend(points.Length);
        if (!Array.TrueForAll(points, point => point.Length < Farthest))
        {
            throw new InputException(
                request.Source, entity.Line, $"this {entity.Type} has impossible coordinates; delete it from the drawing");
        }

        if (points.Length < 2)
        {
            return;
        }

        // Drawn back to its start by hand, and not marked as closed.
        var stroke = new Stroke(layer, points);
        if (points.Length > 3 && points[0].DistanceTo(points[^1]) < stroke.Length / 2000)
        {
            points[^1] = points[0];
        }

        var isSwing = entity.Type == "ARC" && double.RadiansToDegrees(DxfCurves.SweepOf(entity)) is > 70 and < 110;
        Strokes.Add(isSwing ? stroke with { Hinge = (frame * entity.Plane).Apply(entity.Point(10)) } : stroke);
    }

    private void AddBlock(DxfEntity insert, Frame frame, string layer)
    {
        const int ExternalReference = 4;
        var name = insert.Text(2) ?? "";
        if (!file.Blocks.TryGetValue(name, out var block)
            || (block.Entities.Count == 0 && (block.Head.Flags & ExternalReference) != 0))
        {
            request.Notes.Count(
                NoteKind.Skipped, "inserts of blocks that are not in the file; bind external references before export", name);
            return;
        }

        var placed = frame * insert.Plane * Frame.Shift(insert.Point(10).At(0)) * Frame.Turn(insert.Angle(50));
        var scaled = Frame.Scaling(insert.Number(41, 1), insert.Number(42, 1), 1) * Frame.Shift(block.Head.Point(10).At(0) * -1);
        var (columns, rows) = Copies(insert);
        for (var copy = 0; copy < columns * rows; copy++)
        {
            var offset = new Point3(copy % columns * insert.Number(44), copy / columns * insert.Number(45), 0);
            var inner = placed * Frame.Shift(offset) * scaled;
            block.Entities.ForEach(entity => Add(entity, inner, layer));
        }
    }
}
