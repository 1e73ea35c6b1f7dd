using FieldKit.Shared.Drawing;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting.Maps;

/// <summary>Explains the shades, and those symbols that the plan uses.</summary>
internal sealed class MapKey(PlanSurvey survey)
{
    public const string Ring = "M-16 0a16 16 0 1 0 32 0a16 16 0 1 0-32 0Z";
    public const double Width = 1000;

    private const string Square = "M-12-12H12V12H-12Z";
    private const int Columns = 6;
    private const double RowHeight = 26;

    private readonly List<(string Class, string Shape, string Meaning)> entries = EntriesOf(survey);

    public double Height => Math.Ceiling(entries.Count / (double)Columns) * RowHeight;

    public Markup Draw()
    {
        var drawn = entries.Select((entry, index) => Markup.Of($"""
            <g transform="translate({14 + index % Columns * Width / Columns} {(index / Columns + 0.5) * RowHeight})">
            <g class="{entry.Class}" transform="scale(0.75)"><path class="{entry.Class}" d="{entry.Shape}"/></g>
            <text x="18" y="5" font-size="14">{entry.Meaning}</text></g>
            """));
        return Markup.Of($"""
            <svg class="level key" viewBox="0 0 {Width} {Height}" width="{Width}" height="{Height}">{Markup.Join(drawn)}</svg>
            """);
    }

    private static List<(string, string, string)> EntriesOf(PlanSurvey survey)
    {
        var site = survey.Site;
        var isShaded = site.Rooms.Length > 0 || site.Terrain is not null;
        (bool Used, string Class, string Shape, string Meaning)[] all =
        [
            .. DepthShading.Shades.Select(shade => (isShaded, shade.Class, Square, shade.Meaning)),
            (true, "position", Symbols.Sensor, "Sensor"),
            (site.Positions.Any(position => position.Role == Role.Relay), "position", Symbols.Relay, "Relay"),
            (site.Positions.Any(position => position.Failed), "position failed", Symbols.Sensor, "Failed"),
            (!survey.IsProven, "hole", Symbols.Hole, "Hole"),
            (site.Radio is { Gateways.Length: > 0 }, "gateway", Symbols.Gateway, "Gateway"),
            (survey.Links.Length > 0, "link", "M-12 0H12", "Radio link"),
            (!survey.Radio.Connected, "cut-off", Ring, "No radio route"),
            (site.Targets.Length > 0, "zone target", Symbols.Target, "Target"),
            (site.Mounts.Length > 0, "mount", "M-12-4H12V4H-12Z", "Mount"),
            (site.Openings.Length > 0, "opening", "M-12-4H12V4H-12Z", "Opening"),
            (site.Obstacles.Length > 0, "obstacle", Square, "Obstacle"),
            (site.KeepOut.Length > 0, "keep-out", Square, "Keep out"),
        ];
        return [.. all.Where(entry => entry.Used).Select(entry => (entry.Class, entry.Shape, entry.Meaning))];
    }
}
