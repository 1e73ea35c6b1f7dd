using FieldKit.Shared.Drawing;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Reporting.Maps;

/// <summary>A level with its coverage depth, holes and radio links.</summary>
internal sealed class LevelMap(PlanSurvey survey, Level level)
{
    /// <summary>The style sheet that every map and the key need.</summary>
    public static Markup Style { get; } = Markup.Join([LevelDrawing.Style, Markup.StyleSheet(typeof(LevelMap), "depth.css")]);

    /// <summary>The textures of the two shades that mean trouble; a document holds them once.</summary>
    public static Markup Textures { get; } = Markup.Of($"""
        <defs><pattern id="none" width="6" height="6" patternUnits="userSpaceOnUse">
        <rect width="6" height="6" fill="#f6c4be"/><path d="M-1 1 1-1M0 6 6 0M5 7 7 5" stroke="#c4483c"/></pattern>
        <pattern id="short" width="6" height="6" patternUnits="userSpaceOnUse">
        <rect width="6" height="6" fill="#ffefc2"/><circle cx="3" cy="3" r="0.9" fill="#b07c00"/></pattern></defs>
        """);

    public LevelDrawing Drawing { get; } = new(level);

    public Level Level => level;

    public Markup Draw()
    {
        var shaded = survey.ZonesOn(level)
            .Where(zone => zone.Zone is { Target: null, K: > 0 })
            .OrderByDescending(zone => zone.Zone.Room?.Shape.Footprint.Area);
        var cutOff = survey.Radio.CutOff.ToHashSet();
        var holes = survey.HolesOn(level).Select(hole => Mark(hole.At, "hole", Symbols.Hole));
        var silent = level.Positions.Where(position => cutOff.Contains(position.Id))
            .Select(position => Mark(position.At, "cut-off", MapKey.Ring));
        return Drawing.Draw(new Overlay
        {
            Shading = Markup.Join(shaded.AsParallel().AsOrdered().Select(zone =>
                new DepthShading(zone, level.Terrain?.Surface, Drawing.Sheet).Draw($"zone-{zone.Zone.Index}"))),
            Links = Markup.Join(survey.LinksOn(level).Select(Link)),
            Marks = Markup.Join(holes.Concat(silent)),
            Note = room => NoteOf(survey[room]),
        });
    }

    private static string NoteOf(ZoneSurvey zone) =>
        zone.Zone.K == 0 ? "k 0" : zone.IsProven ? $"depth {zone.Coverage.Depth}" : $"{zone.Coverage.Depth} of {zone.Zone.K}";

    private Markup Mark(Point3 at, string kind, string shape) =>
        Drawing.Symbol(at.XY, Markup.Of($"""<path class="{kind}" d="{shape}"/>"""));

    private Markup Link(RadioLink link)
    {
        var (from, to) = (Drawing.Sheet.Place(link.From.At.XY), Drawing.Sheet.Place(link.To.XY));
        var width = Drawing.SymbolRadius / 6;
        return Markup.Of($"""<path class="link" stroke-width="{width}" d="M{from.X} {from.Y}L{to.X} {to.Y}"/>""");
    }
}
