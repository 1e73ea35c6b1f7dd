using System.Text;
using System.Text.RegularExpressions;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace FieldKit.Planner.Importing;

/// <summary>Reads rooms from a CSV file or workbook: by two corners, an outline, a size, or one row for each corner.</summary>
internal sealed partial class RoomTable(Table table, Column[] form, ImportRequest request)
{
    private const int MostMegabytes = 32;

    private static readonly Column Id =
        Column.Text("id", "room id", "room number", "room no", "number", "room", "name", "room name");
    private static readonly Column X0 = Column.Length("x0", "x min", "min x", "left");
    private static readonly Column Y0 = Column.Length("y0", "y min", "min y", "bottom");
    private static readonly Column X1 = Column.Length("x1", "x max", "max x", "right");
    private static readonly Column Y1 = Column.Length("y1", "y max", "max y", "top");
    private static readonly Column X2 = Column.Length("x2");
    private static readonly Column Y2 = Column.Length("y2");
    private static readonly Column X3 = Column.Length("x3").Optional();
    private static readonly Column X = Column.Length("x", "x0");
    private static readonly Column Y = Column.Length("y", "y0");
    private static readonly Column Width = Column.Length("width", "w", "dx");
    private static readonly Column Depth = Column.Length("depth", "length", "d", "l", "dy");
    private static readonly Column Outline = Column.Text("outline", "polygon", "wkt", "geometry");
    private static readonly Column Name = Column.Text("name", "room name", "description").Optional();
    private static readonly Column Level = Column.Text("level", "storey", "story").Optional();
    private static readonly Column Z0 = Column.Length("z0", "z min", "min z", "z", "elevation", "floor z").Optional();
    private static readonly Column Z1 = Column.Length("z1", "z max", "max z", "ceiling", "ceiling z").Optional();
    private static readonly Column Height = Column.Length("height", "ceiling height", "h").Optional();
    private static readonly Column K = Column.Number("k").Optional();
    private static readonly Column Critical = Column.Text("critical").Optional();

    /// <summary>A height beside a column for the ceiling, and otherwise the name of a level.</summary>
    private static readonly Column Floor = Column.Length("floor").Optional();

    private static readonly Column[][] Forms =
        [[X1, Y1, X2, Y2], [X0, Y0, X1, Y1], [Outline], [X, Y, Width, Depth], [Width, Depth], [X, Y]];

    private readonly IdList ids = new("room");
    private double nextFreeX;

    private bool FloorIsHeight => table.Has(Z1) && !table.Has(Z0);

    /// <summary>"Width, length" and "length, width" are both in use, and in each the first runs along x.</summary>
    private bool LengthIsAlongX => table.Header.IndexOf(Depth) is var index && index < table.Header.IndexOf(Width)
        && table.Header.Row.Cells[index].StartsWith("l", StringComparison.OrdinalIgnoreCase);

    public static FloorPlan Read(byte[] bytes, ImportRequest request)
    {
        InputFile.CheckSize(bytes.Length, request.Source, MostMegabytes);
        var format = request.Format with { Unit = request.Unit ?? LengthUnit.Metre };
        foreach (var form in Forms)
        {
            Column[] columns = [Id, .. form, X3, Name, Level, Floor, Z0, Z1, Height, K, Critical];
            if (Table.Find(bytes, request.Source, columns, format, out _) is { } table)
            {
                return new RoomTable(table, form, request).Read();
            }
        }

        throw request.Refusal("it is not GeoJSON, DXF or IFC, and as a table of rooms it lacks a header with 'id' and one of: "
            + "x0, y0, x1, y1; or x, y, width, depth; or width, depth; or outline");
    }

    [GeneratedRegex(@"[^\s,;|()\[\]]+")]
    private static partial Regex Word();

    private static double Length(TableRow row, Column column) => row.Number(column) ?? throw row.Lacks(column);

    private static Polygon Box(TableRow row, double x0, double y0, double x1, double y1) => x0 != x1 && y0 != y1
        ? Outlines.Polygon([new(x0, y0), new(x1, y0), new(x1, y1), new(x0, y1)])
        : throw row.Error("the room has no area; check its corners or its size");

    private FloorPlan Read()
    {
        if (table.Has(X3) && form.Contains(X1))
        {
            throw HeaderError("it has more than two corners, and only two opposite ones make a box; "
                + "list the corners in one column 'outline', as in 0 0; 6 0; 6 4");
        }

        var errors = new ErrorList(request.Source);
        List<TableRow> rows = [.. table.Rows.Take(SiteLimits.CornersOfSite + 1)];
        if (rows is [_, .., { LooksLikeTotal: true } last])
        {
            request.Notes.Say(NoteKind.Skipped, $"line {last.Line}, taken for a row of sums");
            rows.RemoveAt(rows.Count - 1);
        }

        var byCorners = form is [var first, _] && first == X;
        List<TableRow[]> groups = byCorners
            ? [.. rows.GroupBy(row => row.Text(Id)).Select(group => group.ToArray())]
            : rows.ConvertAll(row => new[] { row });
        if (groups.Count > SiteLimits.Rooms || rows.Count > SiteLimits.CornersOfSite)
        {
            throw request.Refusal(
                $"it is past the limit of {SiteLimits.Rooms:N0} rooms and {SiteLimits.CornersOfSite:N0} corners");
        }

        var rooms = groups.Select(group => errors.Try(() => ReadRoom(group[0], byCorners ? Corners(group) : Shape(group[0]))))
            .OfType<DraftRoom>().ToList();
        errors.ThrowIfAny();
        RefuseStoreysAsHeights(rooms);
        NoteHowHeightsAreTaken(rooms);
        var namesUnit = table.HasUnitColumn || form.Any(column => table.Header.UnitOf(column) is not null);
        if (rooms.Count > 0 && !namesUnit && request.Unit is null)
        {
            var corners = rooms.SelectMany(room => room.Shape.Coordinates).Select(Outlines.ToPoint2);
            UnitCheck.Of(corners, rooms.Select(room => room.Shape.Area))
                .Choose(request, LengthUnit.Metre, declaredByDefault: true);
        }

        request.Notes.Say(NoteKind.Took, $"a table of rooms given by {string.Join(", ", form.Select(column => column.Name))}");
        return new FloorPlan(rooms);
    }

    private InputException HeaderError(string cause) => new(request.Source, table.Header.Row.Line, cause);

    /// <summary>Floors at 0, 1 and 2 under ceilings at 2.7 would be three rooms inside each other.</summary>
    private void RefuseStoreysAsHeights(List<DraftRoom> rooms)
    {
        var floors = rooms.Select(room => room.Floor).OfType<double>().ToHashSet();
        var isOdd = floors.Any(floor => floors.Contains(floor + 1)) || rooms.Exists(room => room is { Floor: 1, Height: < 2.1 });
        if (FloorIsHeight && isOdd && floors.All(double.IsInteger) && table.Header.UnitOf(Floor) is null && !table.Has(Level))
        {
            throw HeaderError("the column 'floor' could number the levels or give their heights; call it 'level' or 'z0'");
        }
    }

    private void NoteHowHeightsAreTaken(List<DraftRoom> rooms)
    {
        if (FloorIsHeight && !table.Has(Floor) && rooms.DistinctBy(room => room.Level).Count() > 1)
        {
            request.Notes.Say(NoteKind.Assumed, "each ceiling is measured from the room's own floor; if not, add a column z0");
        }

        if (!table.Has(Level) && rooms.Exists(room => NumberText.Ungrouped(room.Level) % 1 is not (null or 0)))
        {
            request.Notes.Say(NoteKind.Assumed, "the column 'floor' numbers the levels; if it gives their heights, call it z0");
        }
    }

    private DraftRoom ReadRoom(TableRow row, Geometry shape)
    {
        var id = row.Text(Id) ?? throw row.Lacks(Id);
        if (ids.Add(id, row.Line) is { } fault)
        {
            throw row.Error(fault);
        }

        var floor = row.Number(FloorIsHeight ? Floor : Z0);
        var height = row.Number(Z1) - (floor ?? 0) ?? row.Number(Height);
        var k = row.Number(K);
        return new DraftRoom(shape, id)
        {
            LabelIsId = true,
            Name = row.Text(Name),
            Level = row.Text(Level) ?? (FloorIsHeight ? null : row.Text(Floor)),
            Floor = floor,
            Height = height is not < 0
                ? height
                : throw row.Error("the ceiling is below the floor; give both from the same zero, or give a height"),
            K = k is null || (double.IsInteger(k.Value) && k is >= 0 and <= SiteLimits.Depth)
                ? (int?)k
                : throw row.Error($"k must be a whole number from 0 to {SiteLimits.Depth}"),
            Critical = row.Flag(Critical) ?? false,
        };
    }

    private Geometry Shape(TableRow row)
    {
        if (form[0] == Outline)
        {
            var text = row.Text(Outline) ?? throw row.Lacks(Outline);
            var shape = char.IsLetter(text[0]) ? WellKnownText(row, text) : Pairs(row, text);
            var unit = LengthUnit.Find(table.Header.UnitOf(Outline) ?? row.UnitOfRow(ColumnKind.Length) ?? "")
                ?? table.Format.Unit;
            return AffineTransformation.ScaleInstance(unit.Metres, unit.Metres).Transform(shape);
        }

        var lengths = Array.ConvertAll(form, column => Length(row, column));
        if (form[^1] != Depth)
        {
            return Box(row, lengths[0], lengths[1], lengths[2], lengths[3]);
        }

        var (width, depth) = LengthIsAlongX ? (lengths[^1], lengths[^2]) : (lengths[^2], lengths[^1]);
        if (lengths is [var x, var y, _, _])
        {
            request.Notes.Say(NoteKind.Assumed,
                $"x and y are each room's low corner, and its {(LengthIsAlongX ? "length" : "width")} runs along x");
            return Box(row, x, y, x + width, y + depth);
        }

        request.Notes.Say(NoteKind.Assumed, "the table does not say where the rooms are, so they stand in a row, a metre apart");
        var box = Box(row, nextFreeX, 0, nextFreeX + Math.Abs(width), Math.Abs(depth));
        nextFreeX = Math.Ceiling(box.EnvelopeInternal.MaxX) + 1;
        return box;
    }

    private static Polygon Corners(TableRow[] rows) => rows.Length >= 3
        ? Outlines.Polygon(Array.ConvertAll(rows, row => new Point2(Length(row, X), Length(row, Y))))
        : throw rows[0].Error(
            "with only x and y, a room needs a row for each of at least three corners; or add the columns width and depth");

    private static Geometry WellKnownText(TableRow row, string text)
    {
        try
        {
            // The library's tokenizer knows only ASCII, and a collection could be nested without end.
            var flat = Ascii.IsValid(text) && !text.Contains("COLLECTION", StringComparison.OrdinalIgnoreCase);
            return flat ? Outlines.Together([new WKTReader { FixStructure = true }.Read(text)]) : throw new ParseException("");
        }
        catch (Exception failure) when (failure is ParseException or ArgumentException or IOException or FormatException)
        {
            throw row.Error($"the outline {Spelling.Quote(text)} cannot be read; write it as POLYGON ((0 0, 6 0, 6 4, 0 0))");
        }
    }

    private static Polygon Pairs(TableRow row, string text)
    {
        // In "0 0; 6,5 0; 6,5 4" the commas are decimal marks: something else parts both the pairs and the two numbers of each.
        var pairs = text.Split(';', '|').Select(pair => pair.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToArray();
        var hasDecimalCommas = pairs.Length >= 3 && Array.TrueForAll(pairs, pair => pair is [[.., not ','], _]);
        var words = hasDecimalCommas
            ? pairs.SelectMany(pair => pair).Select(word => word.Replace(',', '.'))
            : Word().Matches(text).Select(word => word.Value);
        var numbers = words.Select(word => NumberText.Plain(word)).ToArray();
        return numbers.Length >= 6 && numbers.Length % 2 == 0 && Array.TrueForAll(numbers, number => number is not null)
            ? Outlines.Polygon([.. numbers.Chunk(2).Select(pair => new Point2(pair[0]!.Value, pair[1]!.Value))])
            : throw row.Error($"the outline {Spelling.Quote(text)} is not three or more corners; write it as 0 0; 6 0; 6 4");
    }
}
