using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Drawing;

/// <summary>
/// Draws a level as SVG, styled by <see cref="Style"/>. Zones carry <c>data-zone</c> and positions <c>data-position</c>,
/// so that a page can paint live state onto them.
/// </summary>
internal sealed class LevelDrawing
{
    private const double LargestSymbol = 7;
    private const double SmallestSymbol = 1.5;
    private const double WidestGap = 100;
    private const double Letters = 14;

    /// <summary>A phone shows the sheet at a third of its size, and enlarges the names that have room.</summary>
    private const double LargestLetters = 3 * Letters;

    private const int NoteLetters = 7;
    private const int FewPositions = 20;

    private readonly Level level;

    /// <summary>Between neighbouring symbols, in drawing units.</summary>
    private readonly double gap;

    /// <summary>The centres of the positions' symbols, in drawing units.</summary>
    private readonly BoxTree symbols;

    public LevelDrawing(Level level, double longestSide = 1000)
    {
        this.level = level;
        Sheet = new Sheet(level.Bounds(), longestSide);
        gap = Math.Min(TypicalGap(level) * Sheet.Scale, WidestGap);
        SymbolRadius = Math.Clamp(0.2 * gap, SmallestSymbol, LargestSymbol);
        symbols = new BoxTree(level.Positions.Length, index => Box.Around(Sheet.Place(level.Positions[index].At.XY).At(0)));
    }

    public static Markup Style { get; } = Markup.StyleSheet(typeof(LevelDrawing), "level.css");

    public Sheet Sheet { get; }

    /// <summary>In drawing units: smaller where positions crowd.</summary>
    public double SymbolRadius { get; }

    /// <summary>The whole <c>svg</c> element.</summary>
    public Markup Draw(Overlay? overlay = null)
    {
        overlay ??= new Overlay();
        var terrain = level.Terrain is null ? null : new TerrainDrawing(level.Terrain.Surface, Sheet);
        var svg = Markup.Of($"""
            <svg xmlns="http://www.w3.org/2000/svg" class="level" viewBox="0 0 {Sheet.Width} {Sheet.Height}"
             width="{Sheet.Width}" height="{Sheet.Height}" role="img" aria-label="{level.Name}"
             data-left="{Sheet.TopLeft.X:R}" data-top="{Sheet.TopLeft.Y:R}" data-scale="{Sheet.Scale:R}"
             data-symbol="{SymbolRadius}" data-gap="{gap}">
            """);
        if (terrain is not null)
        {
            svg.Add($"""<path class="zone" data-zone="{SiteTerrain.ZoneId}" d="{terrain.Outline()}"/>""");
        }

        // Largest first, so that a room inside another stays visible.
        var rooms = level.Rooms.OrderByDescending(room => room.Shape.Footprint.Area).ToList();
        svg.Add(Markup.Join(rooms.Select(Floor))).Add(overlay.Shading).Add(terrain?.HeightLines() ?? new());
        svg.Add(Shapes("wall", rooms.Select(room => room.Shape)));
        svg.Add(Shapes("opening", level.Openings.Where(IsDoorway)));
        svg.Add(Shapes("well", level.Openings.Where(each => !IsDoorway(each))));
        svg.Add(Shapes("obstacle", level.Obstacles)).Add(Shapes("keep-out", level.KeepOut));
        svg.Add(Markup.Join(level.Mounts.Select(MountShape))).Add(overlay.Links);
        svg.Add(Markup.Join(level.Targets.Select(TargetShape)));
        svg.Add(Markup.Join(rooms.Select(room => Label(room, overlay.Note(room.Id)))));
        svg.Add(Markup.Join(level.Gateways.Select(Gateway))).Add(Markup.Join(level.Positions.Select(Device)));
        return svg.Add(overlay.Marks).Add(ScaleBar()).Add($"</svg>\n");
    }

    /// <summary>A symbol of radius 10 around (0, 0), brought to its place and size.</summary>
    public Markup Symbol(Point2 at, Markup shape) =>
        Markup.Of($"""<g transform="{Sheet.MoveTo(at)} scale({SymbolRadius / 10})"><g class="symbol">{shape}</g></g>""");

    /// <summary>The median distance in metres from a symbol to its third nearest neighbour, from a sample.</summary>
    private static double TypicalGap(Level level)
    {
        var points = level.Positions.Select(position => position.At.XY)
            .Concat(level.Targets.Select(target => target.Corners[0].XY))
            .Distinct().ToList();
        if (points.Count <= FewPositions)
        {
            return double.PositiveInfinity;
        }

        // Sensors of a k-fold cover stand in clusters, so the nearest neighbour says little.
        var gaps = points.Where((_, index) => index % (points.Count / 50 + 1) == 0)
            .Select(point => points.Select(point.DistanceTo).Order().Take(4).Last())
            .Order().ToList();
        return gaps[gaps.Count / 2];
    }

    /// <summary>A doorway is drawn over its wall. A wider opening, such as a stairwell, must not hide the floor.</summary>
    private static bool IsDoorway(Prism opening) =>
        2 * opening.Footprint.Area / opening.Footprint.Edges.Sum(edge => edge.Length) < 0.5;

    /// <summary>Inside the room "hall", the position "hall-03" is just "03".</summary>
    private static string ShortName(Position position) =>
        position.Room is { } room && position.Id.StartsWith($"{room}-", StringComparison.Ordinal)
            ? position.Id[(room.Length + 1)..]
            : position.Id;

    private Markup Floor(Room room) => Markup.Of($"""
        <path class="zone" data-zone="{room.Id}" d="{Sheet.Path(room.Shape.Footprint)}">
        <title>{room.Name ?? room.Id}</title></path>
        """);

    private Markup Shapes(string kind, IEnumerable<Prism> shapes) =>
        Markup.Join(shapes.Select(shape => Markup.Of($"""<path class="{kind}" d="{Sheet.Path(shape.Footprint)}"/>""")));

    private Markup MountShape(Mount mount) => mount.IsPoint
        ? Symbol(mount.Corners[0].XY, Markup.Of($"""<circle class="mount" r="4"/>"""))
        : Markup.Of($"""<path class="mount" d="{Sheet.Path(mount.Corners.Select(corner => corner.XY))}"/>""");

    private Markup TargetShape(Target target)
    {
        var outline = target.IsPoint ? Markup.Of($"{Symbols.Target}") : Sheet.Path(target.Corners.Select(corner => corner.XY));
        var shape = Markup.Of($"""
            <path class="zone target" data-zone="{target.Id}" d="{outline}"><title>{target.Id}</title></path>
            """);
        return target.IsPoint ? Symbol(target.Corners[0].XY, shape.Add(Tag(target.Corners[0].XY, target.Id))) : shape;
    }

    private Markup Label(Room room, string note)
    {
        var name = room.Name ?? room.Id;
        var inside = level.Positions.Where(position => position.Room == room.Id).Select(position => position.At.XY).ToList();
        var letters = Math.Max(name.Length, NoteLetters);
        RoomLabel ClearOf(double radius) =>
            RoomLabel.Fit(room.Shape.Footprint, letters, LargestLetters / Sheet.Scale, inside, radius / Sheet.Scale);

        // A phone enlarges the symbols too, which only a roomy name can allow for.
        var roomy = ClearOf(Math.Max(1.4 * SymbolRadius, 0.2 * gap));
        var label = roomy.Size * Sheet.Scale >= 0.7 * Letters ? roomy : ClearOf(1.2 * SymbolRadius);
        var mostScale = label.Size * Sheet.Scale / Letters;
        return Markup.Of($"""
            <g transform="{Sheet.MoveTo(label.At)} rotate({(label.Upright ? -90 : 0)})">
            <g font-size="{Letters}" data-most-scale="{mostScale:0.###}" transform="scale({Math.Min(1, mostScale):0.###})">
            <text class="name" y="-7">{name}</text>
            <g class="note" data-note="{room.Id}" transform="translate(0 9)"><text>{note}</text></g></g></g>
            """);
    }

    private Markup Gateway(Point3 at) =>
        Symbol(at.XY, Markup.Of($"""<path class="gateway" d="{Symbols.Gateway}"><title>Gateway</title></path>"""));

    private Markup Device(Position position)
    {
        var shape = position.Role == Role.Relay ? Symbols.Relay : Symbols.Sensor;
        return Symbol(position.At.XY, Markup.Of($"""
            <g class="position{(position.Failed ? " failed" : "")}" data-position="{position.Id}"><title>{position.Id}</title>
            <path d="{shape}"/>{Tag(position.At.XY, ShortName(position))}</g>
            """));
    }

    /// <summary>A name to the right of its symbol; else to the left, or above, clear of other symbols and the edge.</summary>
    private Markup Tag(Point2 at, string name)
    {
        // The live map draws symbols and names up to half as large again.
        var (place, radius) = (Sheet.Place(at), 1.5 * SymbolRadius);
        var length = (0.8 * name.Length + 2) * radius;
        bool IsClear(double from, double to) => from > 0 && to < Sheet.Width
            && symbols.Touching(new Box(new(from, place.Y - radius, 0), new(to, place.Y + radius, 0))).Count == 0;

        return IsClear(place.X + 0.1, place.X + length) ? Markup.Of($"""<text class="tag" x="15" y="5">{name}</text>""")
            : IsClear(place.X - length, place.X - 0.1)
                ? Markup.Of($"""<text class="tag" x="-15" y="5" text-anchor="end">{name}</text>""")
            : Markup.Of($"""<text class="tag" y="-14" text-anchor="middle">{name}</text>""");
    }

    private Markup ScaleBar()
    {
        var metres = Sheet.RoundStep(0.3 * Sheet.Width / Sheet.Scale);
        var length = metres * Sheet.Scale;
        return Markup.Of($"""
            <g class="scale" transform="translate({Sheet.Margin} {Sheet.Height - 8})">
            <path d="M0-5V0H{length}V-5"/><text x="{length + 6}">{metres} m</text></g>
            """);
    }
}
