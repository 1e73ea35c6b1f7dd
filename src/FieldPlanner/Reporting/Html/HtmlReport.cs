using FieldKit.Planner.Reporting.Maps;
using FieldKit.Shared.Drawing;

namespace FieldKit.Planner.Reporting.Html;

/// <summary>One printable page that needs no other file, no script and no network.</summary>
internal static class HtmlReport
{
    /// <param name="survey">The plan.</param>
    /// <param name="gateway">The address of the gateway's pages, for the labels.</param>
    public static string Write(PlanSurvey survey, Uri gateway)
    {
        var maps = survey.Levels.Select(level => new LevelMap(survey, level)).ToList();
        var key = new MapKey(survey).Draw();
        return Markup.Of($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{survey.Site.Name}: sensor plan</title>
            <style>{LevelMap.Style}{Markup.StyleSheet(typeof(HtmlReport), "report.css")}</style></head>
            <body><svg class="textures">{LevelMap.Textures}</svg>
            <header><p>FieldKit sensor plan</p><h1>{survey.Site.Name}</h1></header>
            {SummarySection.Of(survey)}
            {CostSection.Of(survey)}
            {Markup.Join(maps.Select(map => MapSection(survey, map, key)))}
            {ScheduleSection.Of(survey)}
            {InstallationSection.Of(survey, maps)}
            {LabelSection.Of(survey, gateway)}
            </body></html>

            """).ToString();
    }

    private static Markup MapSection(PlanSurvey survey, LevelMap map, Markup key)
    {
        // Thousands of point targets that are all in order would only fill pages.
        const int MostListed = 200;
        var all = survey.ZonesOn(map.Level).ToList();
        var listed = all.Count <= MostListed ? all : all.FindAll(zone => zone.Zone.Target is null || !zone.IsProven);
        var rows = listed.Select(zone => HtmlTable.Row(
            zone.Name + (zone.Zone.Critical ? " (critical)" : ""),
            $"{zone.Zone.K}",
            $"{zone.Coverage.Depth}",
            zone.Zone.K == 0 ? "" : SummarySection.Percent(zone.Coverage.Covered),
            zone.Zone.K == 0 ? "needs no sensor" : zone.IsProven ? "proven" : "HAS HOLES"));
        var rest = listed.Count < all.Count ? $"{all.Count - listed.Count} targets are proven and not listed." : "";
        return Markup.Of($"""
            <section class="page"><h2>{map.Level.Name}</h2><figure>{map.Draw()}{key}</figure>
            <p class="small">A zone's depth is the fewest sensors over any of its points. Shades are sampled at the floor and
            the ceiling, or on the ground; depths and crosses come from the proof. {rest}</p>
            {(listed.Count == 0 ? new() : HtmlTable.Of(["Zone", "k", "Depth", "Covered", "Verdict"], rows))}</section>
            """);
    }
}
