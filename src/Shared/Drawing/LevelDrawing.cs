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
    private const double LargestLetters = 14;

    private readonly Level level;

    public LevelDrawing(Level level, double longestSide = 1000)
    {
        this.level = level;
        Sheet = new Sheet(level.Bounds(), longestSide);
        SymbolRadius = Math.Clamp(0.2 * TypicalGap(level) * Sheet.Scale, SmallestSymbol, LargestSymbol);
    }

    public static Markup Style { get; } = Markup.StyleSheet(typeof(LevelDrawing), "level.css");

    public Sheet Sheet { get; }

    /// <summary>In drawing units: smaller where positions crowd.</summary>
    public double SymbolRadius { get; }

    /// <summary>The whole <c>svg</c> element.</summary>
    /// <param name="shading">Drawn over the floors and under the walls.</param>
    /// <param name="links">Drawn under the symbols.</param>
    /// <param name="marks">Drawn over everything.</param>
    public Markup Draw(Markup? shading = null, Markup? links = null, Markup? marks = null)
    {
        var terrain = level.Terrain is null ? null : new TerrainDrawing(level.Terrain.Surface, Sheet);
        var svg = Markup.Of($"""
            <svg xmlns="http://www.w3.org/2000/svg" class="level" viewBox="0 0 {Sheet.Width} {Sheet.Height}"
             width="{Sheet.Width}" height="{Sheet.Height}" role="img" aria-label="{level.Name}"
             data-left="{Sheet.TopLeft.X:R}" data-top="{Sheet.TopLeft.Y:R}" data-scale="{Sheet.Scale:R}"
             data-symbol="{SymbolRadius}">
            """);
        if (terrain is not null)
        {
            svg.Add($"""<path class="zone" data-zone="{SiteTerrain.ZoneId}" d="{terrain.Outline()}"/>""");
        }

        // Largest first, so that a room inside another stays visible.
        var rooms = level.Rooms.OrderByDescending(room => room.Shape.Footprint.Area).ToList();
        svg.Add(Markup.Join(rooms.Select(Floor))).Add(shading ?? new()).Add(terrain?.HeightLines() ?? new());
        svg.Add(Shapes("wall", rooms.Select(room => room.Shape))).Add(Shapes("opening", level.Openings));
        svg.Add(Shapes("obstacle", level.Obstacles)).Add(Shapes("keep-out", level.KeepOut));
        svg.Add(Markup.Join(level.Mounts.Select(MountShape))).Add(links ?? new());
        svg.Add(Markup.Join(level.Targets.Select(TargetShape))).Add(Markup.Join(rooms.Select(Label)));
        svg.Add(Markup.Join(level.Gateways.Select(Gateway))).Add(Markup.Join(level.Positions.Select(Device)));
        return svg.Add(marks ?? new()).Add(ScaleBar()).Add($"</svg>\n");
    }

    /// <summary>A symbol of radius 10 around (0, 0), brought to its place and size.</summary>
    public Markup Symbol(Point2 at, Markup shape) =>
        Markup.Of($"""<g transform="{Sheet.MoveTo(at)} scale({SymbolRadius / 10})"><g class="symbol">{shape}</g></g>""");

    /// <summary>The median distance in metres from a symbol to its nearest neighbour, from a sample.</summary>
    private static double TypicalGap(Level level)
    {
        var points = level.Positions.Select(position => position.At.XY).Distinct().ToList();
        if (points.Count < 2)
        {
            return double.PositiveInfinity;
        }

        // Sensors of a k-fold cover stand in clusters; the third neighbour lies beyond the cluster.
        var gaps = points.Where((_, index) => index % (points.Count / 50 + 1) == 0)
            .Select(point => points.Select(point.DistanceTo).Order().Take(4).Last())
            .Order().ToList();
        return points.Count <= 20 ? double.PositiveInfinity : gaps[gaps.Count / 2];
    }

    /// <summary>Inside the room "hall", the position "hall-03" is just "03".</summary>
    private static string ShortName(Position position) =>
        position.Room is { } room && position.Id.StartsWith($"{room}-", StringComparison.Ordinal)
            ? position.Id[(room.Length + 1)..]
            : position.Id;

    private Markup Floor(Room room) => Markup.Of($"""
        <path class="zone" data-zone="{room.Id}" d="{Sheet.Path(room.Shape.Footprint)}"><title>{room.Name ?? room.Id}</title></path>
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
        return target.IsPoint ? Symbol(target.Corners[0].XY, shape) : shape;
    }

    private Markup Label(Room room)
    {
        var name = room.Name ?? room.Id;
        var symbols = level.Positions.Where(position => position.Room == room.Id).Select(position => position.At.XY).ToList();
        var label = RoomLabel.Fit(
            room.Shape.Footprint, name.Length, LargestLetters / Sheet.Scale, symbols, 1.4 * SymbolRadius / Sheet.Scale);
        return Markup.Of($"""
            <text class="name" data-name-of="{room.Id}" font-size="{LargestLetters}" transform="{Sheet.MoveTo(label.At)}
             rotate({(label.Upright ? -90 : 0)}) scale({label.Size * Sheet.Scale / LargestLetters:0.###})">{name}</text>
            """);
    }

    private Markup Gateway(Point3 at) =>
        Symbol(at.XY, Markup.Of($"""<path class="gateway" d="{Symbols.Gateway}"><title>Gateway</title></path>"""));

    private Markup Device(Position position)
    {
        var shape = position.Role == Role.Relay ? Symbols.Relay : Symbols.Sensor;
        return Symbol(position.At.XY, Markup.Of($"""
            <g class="position{(position.Failed ? " failed" : "")}" data-position="{position.Id}"><title>{position.Id}</title>
            <path d="{shape}"/><text x="13" y="5">{ShortName(position)}</text></g>
            """));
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
