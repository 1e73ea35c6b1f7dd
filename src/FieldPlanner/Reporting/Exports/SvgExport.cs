using FieldKit.Planner.Reporting.Maps;
using FieldKit.Shared.Drawing;

namespace FieldKit.Planner.Reporting.Exports;

/// <summary>The key, and under it the map of every level, as one picture.</summary>
internal static class SvgExport
{
    private const double TitleHeight = 44;

    public static string Write(PlanSurvey survey)
    {
        var key = new MapKey(survey);
        var verdict = survey.IsProven ? "coverage is proven" : "coverage is not proven";
        var body = Title($"{survey.Site.Name}: {verdict}", 0);
        body.Add($"""<g transform="translate(16 {TitleHeight})">{key.Draw()}</g>""");
        var top = TitleHeight + key.Height;
        foreach (var map in survey.Levels.Select(level => new LevelMap(survey, level)))
        {
            body.Add(Title(map.Level.Name, top)).Add($"""<g transform="translate(0 {top + TitleHeight})">{map.Draw()}</g>""");
            top += TitleHeight + map.Drawing.Sheet.Height;
        }

        return Markup.Of($"""
            <?xml version="1.0" encoding="utf-8"?>
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {MapKey.Width} {top}" width="{MapKey.Width}" height="{top}">
            <title>{survey.Site.Name}</title><style>{LevelMap.Style}</style>{LevelMap.Textures}
            <rect width="100%" height="100%" fill="#fff"/>{body}</svg>

            """).ToString();
    }

    private static Markup Title(string text, double top) => Markup.Of($"""
        <text x="{Sheet.Margin}" y="{top + 32}" font-family="sans-serif" font-size="20" font-weight="bold">{text}</text>
        """);
}
